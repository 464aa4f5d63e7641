using GatewayFirmware.Gait;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>Finds sensors that fire without pause, by counting each one's firings since it last rested.</summary>
internal sealed class ChatterWatch(int sensorCount)
{
    private const int PauseMs = Moment.MinuteMs;

    /// <summary>After this many, a line sensor's next firing may be one more of them and not the walker's arrival.</summary>
    private const int RestlessFirings = 6;

    // Nobody moves about under a slit for minutes on end, but somebody may in a kitchen, for an hour or two.
    private const int LineFiringsToRaise = 50;
    private const int RoomFiringsToRaise = 2000;

    private readonly short[] _runs = new short[sensorCount];
    private readonly long[] _firedMs = new long[sensorCount];

    public bool IsRestless(int sensor) => _runs[sensor] >= RestlessFirings;

    /// <summary>It stays so for an hour after the last firing, unless the sensor fires again after a pause.</summary>
    public bool Chatters(int sensor, bool inLine, long nowMs) =>
        _runs[sensor] >= (inLine ? LineFiringsToRaise : RoomFiringsToRaise) && nowMs - _firedMs[sensor] < Moment.HourMs;

    /// <summary>Returns whether it counts as a firing of its own, and not as one more pulse of the last.</summary>
    public bool NoteFiring(int sensor, long atMs)
    {
        long sinceMs = atMs - _firedMs[sensor];
        if (sinceMs <= PassDetector.PulseMs && _firedMs[sensor] != 0)
        {
            return false;
        }

        _runs[sensor] = (short)(sinceMs > PauseMs ? 1 : Integers.Min(_runs[sensor] + 1, RoomFiringsToRaise));
        _firedMs[sensor] = atMs;
        return true;
    }

    /// <summary>A walk accounts for a firing or two, so pacing up and down is no chatter.</summary>
    public void NoteWalk(int sensor) => _runs[sensor] = (short)Integers.Max(_runs[sensor] - 2, 0);
}
