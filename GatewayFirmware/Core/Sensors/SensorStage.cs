using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>Reads the receiver and the pins, hands walks and firings to the journal, and knows when the line is quiet.</summary>
internal sealed class SensorStage
{
    /// <summary>A line that never rests, or a jammed band, must not keep the gateway from its other work for longer.</summary>
    private const int MaxBusyMs = Millis.Minute;

    /// <summary>A port that never runs dry must not keep a step from ending.</summary>
    private const int MaxReadsPerStep = 256;

    public readonly SensingCounters Counters = new();

    private readonly IReceiver _receiver;
    private readonly IPins? _pins;
    private readonly long _warmMs;
    private readonly StallMonitor _stalls;
    private readonly CurrentSettings _settings;
    private readonly JournalStage _journal;
    private readonly ISensorListener _listener;
    private readonly byte[] _read = new byte[64];
    private long _busySinceMs = Millis.Never;
    private Sensing? _sensing;

    public SensorStage(
        Board board, StallMonitor stalls, CurrentSettings settings, JournalStage journal, ISensorListener listener, long warmMs)
    {
        _receiver = board.Receiver;
        _pins = board.Pins;
        _warmMs = warmMs;
        _stalls = stalls;
        _settings = settings;
        _journal = journal;
        _listener = listener;
        _sensing = Sensing;
    }

    public Sensing Sensing => _sensing ??= new(_settings.Value, _journal.State, Counters, _journal.Recorder, _listener, _warmMs);

    public void Read(StepTime now)
    {
        for (int reads = 0; reads < MaxReadsPerStep; reads++)
        {
            int edge = _pins == null ? -1 : _pins.TakeEdge();
            if (edge >= 0 && !_journal.IsWithdrawn)
            {
                long edgeAtMs = _pins!.EdgeAtUs / 1000;
                Sensing.Wired.Take(edge | (_stalls.MayHaveDelayedEdge(edgeAtMs) ? Edge.AfterLoss : 0), edgeAtMs);
            }

            int count = _receiver.Read(_read);
            if (count > 0 && !_journal.IsWithdrawn)
            {
                long atMs = _receiver.ReadAtUs / 1000;
                Sensing.Framer.Push(_read, count, atMs, _stalls.MayHaveDelayed(atMs));
            }
            else if (count <= 0 && edge < 0)
            {
                Sensing.Tick(now);
                return;
            }
        }

        now.WakeAt(now.Ms);
    }

    /// <summary>Whether work that stalls the board may begin, because no walk is under way.</summary>
    public bool IsQuiet(StepTime now)
    {
        if (!Sensing.IsHearing && now.Reached(Sensing.BusyUntilMs))
        {
            _busySinceMs = Millis.Never;
            return true;
        }

        _busySinceMs = _busySinceMs < now.Ms ? _busySinceMs : now.Ms;
        return now.Reached(_busySinceMs + MaxBusyMs);
    }

    /// <summary>Finishes what is under way and frees its memory. Sensing then starts afresh, with the settings in force by then.</summary>
    public void Release()
    {
        _sensing?.Finish();
        _sensing = null;
    }
}
