using GatewayFirmware.Time;

namespace GatewayFirmware.Gait;

/// <summary>
/// Recognises a pass that only repeats the one before it, as sensors give that fire again some seconds after each movement.
/// A second person close behind the first looks the same, so it also learns whether echoes are usual on this line.
/// </summary>
internal sealed class EchoWatch
{
    private const int EchoMs = 15_000;

    /// <summary>Somebody who comes back does so the other way, so a pass in the same direction is suspect for longer.</summary>
    private const int SameWayEchoMs = 25_000;

    /// <summary>Of the last 16 passes.</summary>
    private const int UsualEchoes = 6;

    /// <summary>When each place fired in the last pass that was no echo.</summary>
    private readonly long[] _passMs = new long[Pass.MaxSensors];

    private int _direction;

    /// <summary>A bit for each place that has fired again since that pass.</summary>
    private int _repeatedPlaces;

    /// <summary>A bit for each of the last 16 passes, set where two or more sensors fired again after it.</summary>
    private int _echoedPasses;

    public EchoWatch()
    {
        for (int place = 0; place < Pass.MaxSensors; place++)
        {
            _passMs[place] = Millis.LongAgo;
        }
    }

    public bool AreUsual => Integers.BitCount(_echoedPasses) >= UsualEchoes;

    public void NoteFiring(int place, long atMs) => _repeatedPlaces |= atMs - _passMs[place] <= EchoMs ? 1 << place : 0;

    /// <summary>Returns whether the pass is an echo. If not, it becomes the one that the next is compared with.</summary>
    public bool NotePass(Pass pass)
    {
        int repeats = 0;
        int withinMs = GoesTheSameWay(pass) ? SameWayEchoMs : EchoMs;
        for (int i = 0; i < pass.Count; i++)
        {
            repeats += pass.Firings[i].AtMs - _passMs[pass.Firings[i].Place] <= withinMs ? 1 : 0;
        }

        // Somebody may well turn and come straight back, but nobody walks the same way twice in that time.
        bool follows = repeats >= Pass.FewestSensors;
        if (follows && (GoesTheSameWay(pass) || AreUsual))
        {
            return true;
        }

        bool wasEchoed = !follows && Integers.BitCount(_repeatedPlaces) > 1;
        _echoedPasses = ((_echoedPasses << 1) & 0xFFFF) | (wasEchoed ? 1 : 0);
        _repeatedPlaces = 0;
        _direction = pass.Direction;
        for (int i = 0; i < pass.Count; i++)
        {
            _passMs[pass.Firings[i].Place] = pass.Firings[i].AtMs;
        }

        return false;
    }

    /// <summary>Whether the pass goes the same way as the last one that was no echo.</summary>
    public bool GoesTheSameWay(Pass pass) => pass.Direction == _direction;
}
