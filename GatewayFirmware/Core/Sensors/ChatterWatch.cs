using GatewayFirmware.Gait;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>Finds the sensors that fire by themselves, and tells their firings from the signs that somebody is at home.</summary>
internal sealed class ChatterWatch
{
    // A run of firings ends at a pause of this length. A line sensor that ticks more slowly seldom gets in a walker's way.
    private const int LinePauseMs = 25_000;
    private const int RoomPauseMs = Millis.Minute;

    /// <summary>After a run of this many, a line sensor's next firing may be one more of them and not the walker's arrival.</summary>
    private const int RestlessFirings = 6;

    /// <summary>After this many, walks are better measured without it.</summary>
    private const int UselessFirings = 20;

    // Nobody moves about under a slit for minutes on end, but somebody may in a kitchen, for an hour or two.
    private const int LineFiringsToRaise = 50;
    private const int RoomFiringsToRaise = 2000;

    // A line sensor's lone firings add up to an alert too. One is forgiven for each of the first of these times, and all after the second.
    private const int LoneFiringMs = 5 * Millis.Minute;
    private const int RestMs = 15 * Millis.Minute;

    private const int NoisyFirings = 4;

    /// <summary>A person sets off a second sensor, or the same one again, within this time.</summary>
    private const int CompanyMs = 15_000;

    /// <summary>A sensor that alone has fired this often, over more than a day without a sign of anybody, fires by itself.</summary>
    private const int SoleFiringsToRaise = 20;

    /// <summary>The last sign of a person: two sensors that fired one soon after the other, or the start of a quick run of one.</summary>
    public long InUseMs = Millis.LongAgo;

    private readonly SensorSettings[] _sensors;
    private readonly short[] _runs;
    private readonly long[] _firedMs;

    /// <summary>By place in the line: the firings that no other sensor's came before, in thousandths, less those forgiven.</summary>
    private readonly int[] _loneFirings = new int[Pass.MaxSensors];

    // The sensor that fired last, how often it has since any other did, how many of the latest came quickly, and when it began.
    private int _lastSensor = -1;
    private int _soleFirings;
    private int _quickFirings;
    private long _soleSinceMs;

    public ChatterWatch(SensorSettings[] sensors)
    {
        _sensors = sensors;
        _runs = new short[sensors.Length];
        _firedMs = new long[sensors.Length];
        for (int i = 0; i < sensors.Length; i++)
        {
            _firedMs[i] = Millis.LongAgo;
        }
    }

    public bool IsRestless(int sensor) => _runs[sensor] >= RestlessFirings;

    /// <summary>Whether a line sensor has lately fired alone more often than walks that began under it explain.</summary>
    public bool IsNoisy(int place) => _loneFirings[place] >= NoisyFirings * 1000;

    public bool IsUseless(int sensor) => _runs[sensor] >= UselessFirings;

    /// <summary>It stays so for an hour after its last firing, or for a day if nothing else fires. A rest ends it too.</summary>
    public bool Chatters(int sensor, long nowMs)
    {
        int place = _sensors[sensor].Place;
        long sinceMs = nowMs - _firedMs[sensor];
        bool firesOften = place < 0
            ? _runs[sensor] >= RoomFiringsToRaise
            : _runs[sensor] >= LineFiringsToRaise || _loneFirings[place] >= LineFiringsToRaise * 1000;
        bool firesAlone = sensor == _lastSensor && _soleFirings >= SoleFiringsToRaise && _firedMs[sensor] - _soleSinceMs > Millis.Day;
        return (firesOften && sinceMs < Millis.Hour) || (firesAlone && sinceMs < Millis.Day);
    }

    /// <summary>Returns whether another sensor fired just before it, as when somebody goes from one to the other.</summary>
    public bool NoteFiring(int sensor, long atMs)
    {
        long sinceMs = atMs - _firedMs[sensor];
        if (sinceMs <= PassDetector.PulseMs)
        {
            return false;
        }

        int place = _sensors[sensor].Place;
        bool followsAnother = _lastSensor >= 0 && _lastSensor != sensor && atMs - _firedMs[_lastSensor] <= CompanyMs;
        _quickFirings = sensor == _lastSensor && sinceMs <= CompanyMs ? Integers.Min(_quickFirings + 1, RestlessFirings + 1) : 1;
        bool showsPerson = (followsAnother && !Chatters(sensor, atMs) && !Chatters(_lastSensor, atMs)) || _quickFirings == RestlessFirings;
        InUseMs = showsPerson ? atMs : InUseMs;
        if (sensor != _lastSensor || showsPerson)
        {
            _soleFirings = 0;
            _soleSinceMs = atMs;
        }

        if (place >= 0)
        {
            int kept = sinceMs > RestMs ? 0 : Integers.Max(_loneFirings[place] - (int)(sinceMs * 1000 / LoneFiringMs), 0);
            _loneFirings[place] = Integers.Min(kept + (followsAnother ? 0 : 1000), 2 * LineFiringsToRaise * 1000);
        }

        _soleFirings = Integers.Min(_soleFirings + 1, SoleFiringsToRaise);
        int pauseMs = place < 0 ? RoomPauseMs : LinePauseMs;
        _runs[sensor] = (short)(sinceMs > pauseMs ? 1 : Integers.Min(_runs[sensor] + 1, RoomFiringsToRaise));
        _firedMs[sensor] = atMs;
        _lastSensor = sensor;
        return followsAnother;
    }

    /// <summary>A walk accounts for a firing or two of each line sensor, so pacing up and down is no chatter.</summary>
    public void NoteWalk(int sensor)
    {
        int place = _sensors[sensor].Place;
        _runs[sensor] = (short)Integers.Max(_runs[sensor] - 2, 0);
        _loneFirings[place] = Integers.Max(_loneFirings[place] - 1000, 0);
    }
}
