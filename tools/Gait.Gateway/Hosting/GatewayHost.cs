using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using GatewayFirmware;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>The firmware on this computer, with a folder for its flash and a real broker. Disposing of it stores what waits.</summary>
internal sealed class GatewayHost : IAsyncDisposable
{
    private const int LongestSleepMs = 1000;
    private const int LongestRebootS = 60;

    // While a recording plays, the clock stands still for the broker's answer. A broker that gives none must not stop it for good.
    private const int LongestAnswerMs = 20_000;

    // A batch of firings is sent within a minute.
    private static readonly TimeSpan PlaybackTail = TimeSpan.FromSeconds(90);

    private readonly AutoResetEvent _reports = new(initialState: false);
    private readonly QueuedReceiver _receiver = new();
    private readonly QueuedPins _pins = new();
    private readonly string _freePins;
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly StateFolder _state;
    private readonly CertifiedFlash _flash;
    private readonly HostClock _clock;
    private readonly MqttLink _link;
    private readonly LinkLog _log;
    private Timer? _watchdog;
    private volatile GatewayFirmware.Gateway? _gateway;
    private volatile DesktopMachine _machine = new("start");
    private volatile Playback? _playback;
    private volatile bool _stopping;
    private int _secondsRebooting;

    /// <summary>Takes the state folder. Nothing runs until <see cref="Start"/>.</summary>
    public GatewayHost(Home home, string stateFolder, HostOptions? options = null)
    {
        options ??= new HostOptions();
        _freePins = string.Join(' ', options.FreePins);
        _state = new StateFolder(stateFolder, home);
        _flash = new CertifiedFlash(_state.Flash, home.Broker);
        _clock = new HostClock(options.StartUtcMs);
        _link = new MqttLink(home.Broker, stateFolder, options.Password, () => _reports.Set());
        _link.Accepted += options.Accepted;
        _log = new LinkLog(_link, options.Notice);
    }

    /// <summary>The board's time, which runs ahead of the system's once a recording has been played.</summary>
    public long UtcMs => _clock.UtcMs;

    /// <summary>Whether the broker has acknowledged a message on the present connection.</summary>
    public bool Online => _gateway?.Online == true;

    /// <summary>Ends before the host is disposed of only if the firmware cannot go on.</summary>
    public Task Completion => _ended.Task;

    /// <summary>Walks that were lost because the state folder would not take them. Read it once the host is disposed of.</summary>
    public int UnstoredWalks { get; private set; }

    /// <summary>The same for batches of firings.</summary>
    public int UnstoredBatches { get; private set; }

    public void Start()
    {
        _watchdog = new Timer(_ => Watch(), null, LongestSleepMs, LongestSleepMs);
        new Thread(Run) { Name = "gateway", IsBackground = true }.Start();
    }

    /// <summary>Takes a serial read, as of now, on any thread.</summary>
    public void Receive(byte[] bytes)
    {
        _receiver.Add(_clock.MonotonicUs, bytes);
        _reports.Set();
    }

    /// <summary>
    /// Plays reads as fast as the firmware and the broker take them, one recording at a time. The board's clock jumps ahead to
    /// each, then runs on in real time. A recording that began before <see cref="UtcMs"/> is moved to begin now.
    /// </summary>
    public Task PlayAsync(IEnumerable<SerialRead> reads)
    {
        var playback = new Playback(reads, PlaybackTail);
        _playback = playback;
        _reports.Set();
        return Task.WhenAny(playback.Done, Completion).Unwrap();
    }

    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _reports.Set();
        try
        {
            if (_watchdog is not null)
            {
                await Completion;
            }
        }
        finally
        {
            // The link's tasks may still report, so the event is left to the finalizer.
            _watchdog?.Dispose();
            _link.Dispose();
            _state.Dispose();
        }
    }

    private void Run()
    {
        try
        {
            while (RunOneBoot())
            {
                _machine = new DesktopMachine("software");
                _log.NoteReboot();
            }

            _ended.TrySetResult();
        }
        catch (Exception e)
        {
            // Left to end the thread, it would end the process with a stack trace.
            _ended.TrySetException(e);
        }
    }

    // Returns whether the firmware asked for another.
    private bool RunOneBoot()
    {
        var gateway = new GatewayFirmware.Gateway(new Board(_receiver, _clock, _flash, _link, _machine, _machine)
        {
            Pins = _pins,
            FreePins = _freePins,
            WhyNoUpdates = "this gateway is gait run: install the new gait on its computer",
        });
        _gateway = gateway;
        while (true)
        {
            bool last = _stopping;
            long dueUs = gateway.Step();
            _log.Update(gateway);
            if (last || _machine.RebootAsked)
            {
                if (last)
                {
                    _state.ReleaseReserve();
                }

                gateway.Stop();
                UnstoredWalks += gateway.UnstoredWalks;
                UnstoredBatches += gateway.UnstoredBatches;
                _link.Close();
                return !last;
            }

            Wait(dueUs);
        }
    }

    private void Wait(long dueUs)
    {
        if (_playback is not { } playback)
        {
            _reports.WaitOne((int)Math.Clamp((dueUs - _clock.MonotonicUs + 999) / 1000, 0, LongestSleepMs));
        }
        else if (!_reports.WaitOne(_link.IsBusy ? LongestAnswerMs : 0) && !playback.Advance(_clock, _receiver, _pins, dueUs))
        {
            _playback = null;
            playback.Finish();
        }
    }

    private void Watch()
    {
        // The clock's jumps would look like a loop that has stopped.
        if (_playback is not null)
        {
            return;
        }

        _gateway?.Watch();

        // A thread that is stuck cannot be restarted, only its process.
        _secondsRebooting = _machine.RebootAsked ? _secondsRebooting + 1 : 0;
        if (_secondsRebooting > LongestRebootS)
        {
            _ended.TrySetException(new JobFailedException("The gateway is stuck. Check the state folder's disk, and start it again."));
        }
    }
}
