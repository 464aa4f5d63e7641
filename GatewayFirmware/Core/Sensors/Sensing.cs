using GatewayFirmware.Gait;
using GatewayFirmware.Journal;
using GatewayFirmware.Radio;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>The stages from bytes and edges to walks and firings. They depend on the settings, so new settings get a new instance.</summary>
internal sealed class Sensing : IBurstSink, IPinSink, IWalkSink
{
    public readonly GatewaySettings Settings;
    public readonly SensorWatch Watch;

    /// <summary>Null in a home without a line, as is <see cref="Meter"/>.</summary>
    public readonly LearnedLine? Line;

    public readonly WalkMeter? Meter;

    public readonly Framer Framer;
    public readonly WiredSensors Wired;

    private readonly SensingCounters _counters;
    private readonly Recorder _recorder;
    private readonly ISensorListener _listener;
    private readonly BurstMerger _merger;
    private readonly PassDetector? _detector;
    private readonly LineFiring _firing = new();

    /// <summary>The last copy heard of a burst that lacked some, and was no firing of the line.</summary>
    private long _cutStrangerMs = Millis.LongAgo;

    /// <param name="settings">The sensors and the line.</param>
    /// <param name="state">Keeps the learned spacing.</param>
    /// <param name="counters">Counters that outlive a change of settings.</param>
    /// <param name="recorder">Takes the walks and firings.</param>
    /// <param name="listener">Is shown every burst and every firing of a pin.</param>
    /// <param name="warmMs">When the wired sensors have warmed up.</param>
    public Sensing(
        GatewaySettings settings, GatewayState state, SensingCounters counters, Recorder recorder, ISensorListener listener, long warmMs)
    {
        Settings = settings;
        Watch = new SensorWatch(settings);
        _counters = counters;
        _recorder = recorder;
        _listener = listener;
        _merger = new BurstMerger(
            settings.Addresses, settings.Sensors.Length, this, settings.IsLineWired ? BurstMerger.ForRooms : BurstMerger.ForLine);
        Framer = new Framer(settings.IsMr26a, settings.Addresses, counters.Radio, _merger);
        Wired = new WiredSensors(settings, warmMs, this);
        if (settings.PositionsMm != null)
        {
            Line = new LearnedLine(settings, settings.PositionsMm, state);
            Meter = new WalkMeter(Line.Shapes, settings.RhoMilli, DuskPlaces(settings), counters.Walks, this);
            _detector = new PassDetector(settings.PositionsMm, settings.IsLineWired, Meter);
        }
    }

    /// <summary>A burst is on the air.</summary>
    public bool IsHearing => !_merger.IsIdle || !Framer.IsIdle;

    /// <summary>Until when a walk may be under way, going by the firings so far.</summary>
    public long BusyUntilMs => _detector == null ? Millis.LongAgo : _detector.BusyUntilMs;

    /// <summary>Takes a firing from an event log, which stands in for the radio.</summary>
    public void Fire(int sensor, bool active, long atMs, bool uncertain)
    {
        _counters.Radio.LastFrameMs = atMs;
        _counters.Radio.LastOwnMs = atMs;
        OnWholeFiring(sensor, active, atMs, uncertain);
    }

    public void Tick(StepTime now)
    {
        now.WakeAt(Wired.Take(-1, now.Ms));
        Framer.Tick(now);
        _merger.Tick(now);
        if (_detector != null)
        {
            // While a burst is open, its end is the next thing to wait for.
            long dueMs = _detector.Expire(_merger.SettledMs(now.Ms));
            now.WakeAt(dueMs > now.Ms ? dueMs : Millis.Never);
        }
    }

    /// <summary>Makes what it can of all that is unfinished.</summary>
    public void Finish()
    {
        Framer.Settle(Millis.Never);
        _merger.CloseAll();
        if (_detector != null && Line != null)
        {
            _detector.Expire(Millis.Never);
            Line.StoreShapes();
        }
    }

    public void OnBurst(Burst burst)
    {
        _listener.OnBurst(burst);
        NoteCrowding(burst);
        if (burst.Sensor < 0)
        {
            _counters.Radio.Unknown++;
            if (Frame.AddressOf(burst.Frame) == Address.A1 && Frame.IsActive(burst.Frame))
            {
                Watch.NoteA1(burst.FirstMs);
            }

            return;
        }

        _counters.Radio.LastOwnMs = burst.FirstMs;
        if (Watch.Hear(burst))
        {
            _firing.Span = Integers.Min(burst.Span, BurstShapes.MaxCopies);
            _firing.Sent = Integers.Max(burst.Sent, _firing.Span);
            _firing.PeriodUs = burst.PeriodUs;

            // A late copy after the first matters only where the burst's end is needed to date its start.
            _firing.IsUncertain = burst.FirstIsLate || (burst.AnyIsLate && burst.Heard < _firing.Sent)
                || _merger.IsOfUnknownLength(burst);
            OnFiring(burst.Sensor, Frame.IsActive(burst.Frame), burst.FirstMs);
        }
    }

    public void OnPinFiring(int sensor, bool active, long atMs, bool uncertain)
    {
        _listener.OnPin(Settings.Sensors[sensor], active, atMs);
        OnWholeFiring(sensor, active, atMs, uncertain);
    }

    public void OnWalk(Walk walk)
    {
        _recorder.AddWalk(walk);
        _counters.LastWalkMs = walk.StartMs;
        Line?.NoteWalk();
        if ((walk.Flags & WalkFlags.MayBeChance) == 0)
        {
            Watch.NoteWalk(walk, Meter!.Jammed.IsHigh);
        }
    }

    /// <summary>A standard sensor sends ON at dusk on the next unit, and that may be another line sensor's address.</summary>
    private static int DuskPlaces(GatewaySettings settings)
    {
        int places = 0;
        foreach (SensorSettings sensor in settings.Sensors)
        {
            if (sensor.Place >= 0 && sensor.Address != Address.None && sensor.Address < Address.FirstSecurity)
            {
                int next = settings.Addresses.SensorAt((sensor.Address & ~15) | ((sensor.Address + 1) & 15));
                places |= next >= 0 && settings.Sensors[next].Place >= 0 ? 1 << settings.Sensors[next].Place : 0;
            }
        }

        return places;
    }

    private bool FiresLine(Burst burst) => burst.Sensor >= 0 && Settings.Sensors[burst.Sensor].Place >= 0 && Frame.IsActive(burst.Frame);

    /// <summary>Tells the meter of a line burst whose missing copies may have met a stranger's burst, and not a neighbour's.</summary>
    private void NoteCrowding(Burst burst)
    {
        int missing = burst.Sent - burst.Span;
        if (missing <= 0 || Meter == null)
        {
            return;
        }

        // Both bursts lose the copies that overlap, so what is heard of them lies that much apart.
        int reachMs = (missing + 2) * burst.PeriodUs / 1000;
        Burst newest = _merger.Newest;
        if (!FiresLine(burst))
        {
            _cutStrangerMs = burst.LastMs;
        }
        else if (burst.FirstMs - _cutStrangerMs < reachMs || (!FiresLine(newest) && newest.FirstMs - burst.LastMs < reachMs))
        {
            Meter.CrowdedMs = burst.FirstMs;
        }
    }

    /// <summary>A firing that has no copies to lose.</summary>
    private void OnWholeFiring(int sensor, bool active, long atMs, bool uncertain)
    {
        _firing.Span = 0;
        _firing.Sent = 0;
        _firing.PeriodUs = BurstShapes.UsualPeriodUs;
        _firing.IsUncertain = uncertain;
        OnFiring(sensor, active, atMs);
    }

    private void OnFiring(int sensor, bool active, long atMs)
    {
        SensorSettings fired = Settings.Sensors[sensor];
        Watch.NoteFiring(sensor, atMs);
        _recorder.AddFiring(fired.Key, active, atMs);

        // A wired room sensor shows no person, since a dip in the supply sets it off together with the line.
        if (active && fired.Place < 0 && fired.Pin < 0 && !Watch.Chatter.Chatters(sensor, atMs))
        {
            Meter?.Strays.NotePerson(atMs);
        }

        if (active && fired.Place >= 0 && !Watch.IsLeftOut(sensor))
        {
            Meter!.Strays.SetNoisy(fired.Place, Watch.Chatter.IsNoisy(fired.Place));
            _firing.Place = fired.Place;
            _firing.AtMs = atMs;
            _firing.IsUncertain |= Watch.Chatter.IsRestless(sensor);
            _detector?.Add(_firing);
        }
    }
}
