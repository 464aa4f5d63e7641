namespace GatewayFirmware.Gait;

/// <summary>Firings of the line in walking order: a walk, if its speed turns out to be one.</summary>
/// <param name="sensors">The sensors of the line, 3 or 4.</param>
internal sealed class Pass(int sensors)
{
    public const int FewestSensors = 3;
    public const int MaxSensors = 4;

    public readonly int Sensors = sensors;
    public readonly LineFiring[] Firings = { new(), new(), new(), new() };
    public int Count;

    /// <summary>1 forward, -1 return.</summary>
    public int Direction;

    /// <summary>A sensor ahead of the walker fired out of turn: a second person, a turn, or no straight walk.</summary>
    public bool IsDisturbed;

    /// <summary>The place of a sensor that is missing because a stray firing of its own hid the walker, or -1.</summary>
    public int HiddenPlace;

    /// <summary>Every sensor of the line has its firing.</summary>
    public bool IsComplete => Count == Sensors;

    /// <summary>Turns a place in a line of that many sensors into a rank in walking order, and back.</summary>
    public static int Rank(int place, int direction, int sensors) => direction > 0 ? place : sensors - 1 - place;

    public int RankOf(int index) => Rank(Firings[index].Place, Direction, Sensors);

    public void Add(LineFiring firing) => Firings[Count++].CopyFrom(firing);

    public void Drop(int index)
    {
        Count--;
        for (int i = index; i < Count; i++)
        {
            Firings[i].CopyFrom(Firings[i + 1]);
        }
    }
}
