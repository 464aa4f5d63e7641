using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>Reads the receiver, hands walks and firings to the journal, and knows when the line is quiet.</summary>
internal sealed class SensorStage
{
    /// <summary>A line that never rests, or a jammed band, must not keep the gateway from its other work for longer.</summary>
    private const int MaxBusyMs = Moment.MinuteMs;

    /// <summary>A port that never runs dry must not keep a step from ending.</summary>
    private const int MaxReadsPerStep = 256;

    public readonly SensingCounters Counters = new();

    private readonly IReceiver _receiver;
    private readonly StallMonitor _stalls;
    private readonly CurrentSettings _settings;
    private readonly JournalStage _journal;
    private readonly IBurstSink _listener;
    private readonly byte[] _read = new byte[64];
    private long _busySinceMs = Moment.Never;

    public SensorStage(IReceiver receiver, StallMonitor stalls, CurrentSettings settings, JournalStage journal, IBurstSink listener)
    {
        _receiver = receiver;
        _stalls = stalls;
        _settings = settings;
        _journal = journal;
        _listener = listener;
        Sensing = BeginSensing();
    }

    public Sensing Sensing;

    public void Read(Moment now)
    {
        for (int reads = 0; reads < MaxReadsPerStep; reads++)
        {
            int count = _receiver.Read(_read);
            if (count <= 0)
            {
                Sensing.Tick(now);
                return;
            }

            long atMs = _receiver.ReadAtUs / 1000;
            Sensing.Receive(_read, count, atMs, _stalls.MayHaveDelayed(atMs));
        }

        now.WakeAt(now.Ms);
    }

    /// <summary>Whether work that stalls the board may begin, because no walk is under way.</summary>
    public bool IsQuiet(Moment now)
    {
        if (!Sensing.IsHearing && now.Reached(Sensing.BusyUntilMs))
        {
            _busySinceMs = Moment.Never;
            return true;
        }

        _busySinceMs = _busySinceMs < now.Ms ? _busySinceMs : now.Ms;
        return now.Reached(_busySinceMs + MaxBusyMs);
    }

    /// <summary>Starts afresh if other settings have taken force.</summary>
    public void FollowSettings()
    {
        if (Sensing.Settings != _settings.Value)
        {
            Sensing.Finish();
            Sensing = BeginSensing();
        }
    }

    private Sensing BeginSensing() => new(_settings.Value, _journal.State, Counters, _journal.Recorder, _listener);
}
