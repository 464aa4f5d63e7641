using GatewayFirmware.Gait;
using GatewayFirmware.Radio;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>Keeps what health needs to know about each sensor, and tells its news from its routine repeats.</summary>
internal sealed class SensorWatch
{
    /// <summary>A security sensor repeats its state every 60 to 90 minutes. The same state sooner than this is news.</summary>
    private const int HeartbeatMs = 50 * Millis.Minute;

    // Of the last 16 walks. A sound sensor misses about one.
    private const int MissesToRaise = 8;
    private const int MissesToClear = 4;

    /// <summary>A sensor that fires this near a walk's start has not missed it: a long stop has parted it from the others.</summary>
    private const int SameWalkMs = 20_000;

    /// <summary>Firings of the rest of the line that a sensor may sit out. This catches two dead sensors, which leave no walks to miss.</summary>
    private const int MaxLineFiringsUnheard = 60;

    /// <summary>A1 counts only this near to the home's own firings, so that a neighbour's A1 seldom does.</summary>
    private const int SameActivityMs = Millis.Minute;

    private const int A1BurstsToSuspect = 3;

    /// <summary>Bursts in a row of a single copy each. A weak signal loses copies too, but not all but one every time.</summary>
    private const int SingleCopiesToSuspect = 8;

    private const int ActiveBit = 1;
    private const int LowBatteryBit = 2;

    public readonly ChatterWatch Chatter;

    private readonly GatewaySettings _settings;
    private readonly long[] _heardMs;
    private readonly byte[] _states;
    private readonly byte[] _a1BurstsUnheard;
    private readonly int[] _missedWalks = new int[Pass.MaxSensors];
    private readonly int[] _lineFiringsUnheard = new int[Pass.MaxSensors];
    private int _failingPlaces;
    private int _singleCopies;
    private long _lastFiringMs = Millis.LongAgo;
    private long _walkMs = Millis.LongAgo;
    private long _a1Ms = Millis.LongAgo;
    private bool _a1IsCounted;

    public SensorWatch(GatewaySettings settings)
    {
        _settings = settings;
        _heardMs = new long[settings.Sensors.Length];
        Chatter = new ChatterWatch(settings.Sensors);
        _states = new byte[_heardMs.Length];
        _a1BurstsUnheard = new byte[_heardMs.Length];
        for (int i = 0; i < _heardMs.Length; i++)
        {
            _heardMs[i] = Millis.LongAgo;
        }
    }

    /// <summary>Set when an alert may have begun or ended; whoever looks into it clears it.</summary>
    public bool MayHaveNews;

    public bool RepeatsAreDropped => _singleCopies >= SingleCopiesToSuspect;

    public long HeardMs(int sensor) => _heardMs[sensor];

    public bool HasLowBattery(int sensor) => (_states[sensor] & LowBatteryBit) != 0;

    public bool KeepsMissingWalks(int sensor)
    {
        int place = _settings.Sensors[sensor].Place;
        return place >= 0 && ((_failingPlaces & (1 << place)) != 0 || _lineFiringsUnheard[place] >= MaxLineFiringsUnheard);
    }

    /// <summary>Whether this is the only sensor of a line of four that fires without pause, so that the others measure alone.</summary>
    public bool IsLeftOut(int sensor)
    {
        bool isLeftOut = Chatter.IsUseless(sensor) && _settings.Line!.Length == Pass.MaxSensors;
        for (int place = 0; isLeftOut && place < Pass.MaxSensors; place++)
        {
            isLeftOut = _settings.Line![place] == sensor || !Chatter.IsUseless(_settings.Line[place]);
        }

        return isLeftOut;
    }

    /// <summary>Whether A1 is in use, unconfigured, and this sensor has been silent all the while.</summary>
    public bool MayBeOnA1(int sensor, long nowMs) => _a1BurstsUnheard[sensor] >= A1BurstsToSuspect && nowMs - _a1Ms < Millis.Day;

    /// <summary>Notes a known sensor's burst, and returns whether it is a firing.</summary>
    public bool Hear(Burst burst)
    {
        int sensor = burst.Sensor;
        int frame = burst.Frame;
        long atMs = burst.FirstMs;
        _singleCopies = burst.Heard > 1 ? 0 : Integers.Min(_singleCopies + 1, SingleCopiesToSuspect);
        bool active = Frame.IsActive(frame);
        int state = (active ? ActiveBit : 0) | (Frame.HasLowBattery(frame) ? LowBatteryBit : 0);
        int changed = state ^ _states[sensor];
        bool fired = Frame.KindOf(frame) == FrameKind.Contact
            ? (changed & ActiveBit) != 0 || (changed == 0 && atMs - _heardMs[sensor] < HeartbeatMs)
            : active;

        MayHaveNews |= (changed & LowBatteryBit) != 0;
        _states[sensor] = (byte)state;
        NoteHeard(sensor, atMs);
        return fired;
    }

    public void NoteFiring(int sensor, long atMs)
    {
        NoteHeard(sensor, atMs);
        _lastFiringMs = atMs;
        if (!_a1IsCounted)
        {
            CountA1IfAtHome(sensor);
        }

        // A sensor that fires by itself says nothing about the others. One that follows another sensor counts for both.
        int firings = Chatter.NoteFiring(sensor, atMs) && !Chatter.IsRestless(sensor) && !Chatter.Chatters(sensor, atMs) ? 2 : 0;
        int place = _settings.Sensors[sensor].Place;
        if (place >= 0 && atMs - _walkMs < SameWalkMs)
        {
            _missedWalks[place] &= ~1;
        }

        for (int other = 0; place >= 0 && other < _settings.Line!.Length; other++)
        {
            int unheard = other == place ? 0 : Integers.Min(_lineFiringsUnheard[other] + firings, MaxLineFiringsUnheard);
            MayHaveNews |= (unheard == MaxLineFiringsUnheard) != (_lineFiringsUnheard[other] == MaxLineFiringsUnheard);
            _lineFiringsUnheard[other] = unheard;
        }
    }

    public void NoteA1(long atMs)
    {
        _a1Ms = atMs;
        _a1IsCounted = false;
        CountA1IfAtHome(-1);
    }

    /// <param name="walk">The latest.</param>
    /// <param name="jammed">The line's bursts jam one another, so a sound sensor may go unheard.</param>
    public void NoteWalk(Walk walk, bool jammed)
    {
        _walkMs = walk.StartMs;
        for (int place = 0; place < walk.AtMs.Length; place++)
        {
            int sensor = _settings.Line![place];
            Chatter.NoteWalk(sensor);
            bool missed = !jammed && walk.AtMs[place] == Walk.NotHeard && _walkMs - _heardMs[sensor] > SameWalkMs;
            _missedWalks[place] = ((_missedWalks[place] << 1) & 0xFFFF) | (missed ? 1 : 0);
            int misses = Integers.BitCount(_missedWalks[place]);
            int bit = 1 << place;
            if ((_failingPlaces & bit) == 0 ? misses >= MissesToRaise : misses <= MissesToClear)
            {
                _failingPlaces ^= bit;
                MayHaveNews = true;
            }
        }
    }

    private void NoteHeard(int sensor, long atMs)
    {
        _heardMs[sensor] = atMs;
        MayHaveNews |= _a1BurstsUnheard[sensor] >= A1BurstsToSuspect;
        _a1BurstsUnheard[sensor] = 0;
    }

    private void CountA1IfAtHome(int justHeard)
    {
        if (_a1Ms - _lastFiringMs > SameActivityMs || _lastFiringMs - _a1Ms > SameActivityMs)
        {
            return;
        }

        _a1IsCounted = true;
        MayHaveNews = true;
        for (int i = 0; i < _a1BurstsUnheard.Length; i++)
        {
            int address = _settings.Sensors[i].Address;
            if (i != justHeard && address != Address.None && address < Address.FirstSecurity && _a1BurstsUnheard[i] < A1BurstsToSuspect)
            {
                _a1BurstsUnheard[i]++;
            }
        }
    }
}
