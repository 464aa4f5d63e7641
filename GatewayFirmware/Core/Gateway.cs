using System;
using GatewayFirmware.Health;
using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Remote;
using GatewayFirmware.Sensors;
using GatewayFirmware.Settings;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware;

/// <summary>
/// The whole firmware as a state machine: the sensors give walks, the journal stores them, and the uplink publishes them.
/// It starts no thread and never sleeps. A host makes one, and calls <see cref="Step"/> from one thread
/// when it is due or when a port has new input.
/// </summary>
internal sealed class Gateway
{
    private readonly StepTime _now = new();
    private readonly StallMonitor _stalls;
    private readonly WallClock _clock;
    private readonly CurrentSettings _settings;
    private readonly FreezeGuard _freezes;
    private readonly Supervisor _supervisor;
    private readonly TimeFallback? _timeFallback;

    // The stages, in the order in which a walk passes through them, and then the two that look after those.
    private readonly SensorStage _sensors;
    private readonly JournalStage _journal;
    private readonly UplinkStage _uplink;
    private readonly HealthStage _health;
    private readonly RemoteStage _remote;

    private long _stagesDueMs = Millis.LongAgo;
    private long _stagesRanMs;

    /// <exception cref="SettingsException">The flash holds no usable settings.</exception>
    public Gateway(Board board)
    {
        _stalls = new StallMonitor(board.Clock);
        _clock = new WallClock(board.Clock);
        _clock.Update();
        _timeFallback = board.TimeLink == null ? null : new TimeFallback(board.TimeLink, board.Machine, _clock, _stalls);
        var flash = new GuardedFlash(board.Flash, _stalls);
        _settings = new CurrentSettings(new SettingsStore(flash), board.MaxSensors);

        _journal = new JournalStage(flash, _clock, board, _settings.Value.Home, _stalls.NowMs);
        _freezes = new FreezeGuard(_journal, _clock, _stalls.NowMs);
        _supervisor = new Supervisor(board, flash, _journal.State, _stalls, _freezes.WasReset);
        _uplink = new UplinkStage(board, _stalls, _settings, _journal, _freezes, _supervisor.BootMs);

        // An ESP32 cannot tell a power cut from some other resets. After a reboot of its own, the wired sensors have kept their power.
        bool lostPower = _supervisor.ResetCause is "power" or "unknown";
        long warmMs = _supervisor.BootMs + (lostPower ? WiredSensor.WarmUpMs : 0);
        _sensors = new SensorStage(board, _stalls, _settings, _journal, _uplink.RadioFeed, warmMs);
        _health = new HealthStage(board, _clock, _settings, _sensors, _journal, _uplink, _supervisor);
        _remote = new RemoteStage(board, _clock, _stalls, _settings, _sensors, _journal, _uplink, _health);

        if (lostPower && _journal.State.WasStored)
        {
            // After a power cut many gateways boot together, so each waits a random time before it connects.
            _uplink.Connection.Restart(_supervisor.BootMs);
        }
    }

    public GatewaySettings Settings => _settings.Value;

    /// <summary>The broker has acknowledged a message on the present connection.</summary>
    public bool Online => _uplink.Connection.IsProven;

    public LinkFault LastFault => _uplink.Connection.LastFault;

    /// <summary>The host must not pulse the external watchdog while this is true. Any thread may read it.</summary>
    public bool HoldsHeartbeat => _freezes.HoldsHeartbeat(_stalls.NowMs);

    /// <summary>The last exception that a step caught. Only a faulty adapter or a bug throws one.</summary>
    public Exception? LastException => _supervisor.LastException;

    /// <summary>Walks since boot that the flash never took. After <see cref="Stop"/> that includes those that still waited.</summary>
    public int UnstoredWalks => _journal.Recorder.UnstoredWalks;

    /// <summary>The same for batches of firings.</summary>
    public int UnstoredBatches => _journal.Recorder.UnstoredBatches;

    /// <summary>It has stopped or asked for a reboot, and does nothing more.</summary>
    public bool HasStopped;

    /// <summary>Does all that is due, and returns the <see cref="IClock.MonotonicUs"/> by which it must be called again.</summary>
    public long Step()
    {
        _now.Begin(_stalls.NowMs);
        _supervisor.NoteStep();
        if (HasStopped)
        {
            return (_now.Ms + Millis.Minute) * 1000;
        }

        try
        {
            if (_uplink.Connection.IsConnecting)
            {
                _uplink.Connection.NoteStep(_now.Ms);
            }

            _sensors.Read(_now);

            // Radio first: between the copies of a burst, the rest is skipped unless some of it is waiting.
            if (!_sensors.Sensing.IsHearing || _journal.Recorder.HasWalk || _uplink.Publisher.IsWaiting
                || _now.Ms >= _stagesDueMs || _now.Ms - _stagesRanMs >= Millis.Second)
            {
                RunLaterStages();
            }

            _now.WakeAt(_stagesDueMs);
        }
        catch (Exception exception)
        {
            if (HasStopped)
            {
                // The reboot itself failed, for lack of memory. Only the host can free that, and it must not take this for a pause.
                throw;
            }

            _now.WakeMs = _now.Ms + Millis.Second;
            RebootReason reason = _supervisor.NoteFault(exception, _now.Ms);
            if (exception is OutOfMemoryException)
            {
                // The link's memory is better spent on storing walks, and on the note of why the gateway reboots.
                _uplink.Connection.Fail(LinkFault.OutOfMemory, _now);
            }

            RebootIf(_remote.NoteException() ? RebootReason.Update : reason);
        }

        return _now.WakeMs * 1000;
    }

    /// <summary>Takes a firing from an event log, as of now. <paramref name="uncertain"/> says that its time is coarse.</summary>
    public void Fire(int sensor, bool active, bool uncertain = false)
    {
        if (!_journal.IsWithdrawn)
        {
            _sensors.Sensing.Fire(sensor, active, _stalls.NowMs, uncertain);
        }
    }

    /// <summary>Call about once a second from a second thread: it reboots the board when the steps have stopped.</summary>
    public void Watch()
    {
        if (!HasStopped && _supervisor.IsStuck())
        {
            // The stuck thread may be in the middle of any stage, so none of them is touched.
            HasStopped = true;
            Reboot(RebootReason.Stuck);
        }
    }

    /// <summary>Stores all that waits in memory, and closes the link.</summary>
    public void Stop()
    {
        if (!HasStopped)
        {
            HasStopped = true;
            _sensors.Release();
            _uplink.Connection.Close();
            _journal.StoreAll(_stalls.NowMs);
        }
    }

    /// <summary>Everything after the sensors: store, connect, obey, diagnose and publish.</summary>
    private void RunLaterStages()
    {
        long radioDueMs = _now.WakeMs;
        _now.Begin(_now.Ms);
        _now.IsQuiet = _sensors.IsQuiet(_now);
        KeepTime();

        _journal.Recorder.Tick(_now);
        _uplink.Connection.Tick(_now);
        if (_remote.AppliesSettings(_now))
        {
            // The smallest heap cannot store the new settings, or build their stages, beside the stages of the old.
            _sensors.Release();
            _health.Source.Request();
        }

        _remote.Tick(_now);
        _health.Diagnose(_now);
        RebootReason reason = _supervisor.Check(_uplink.Connection, _journal.Records.Walks.AwaitsClock, _now);
        _uplink.Publisher.Tick(_now);
        _journal.State.Tick(_now);
        _health.UpdateLight(_now);
        _remote.NoteWholeStep(_now);
        RebootIf(_remote.WantsReboot(_now) ? _remote.RebootReason : reason);

        _stagesRanMs = _now.Ms;
        _stagesDueMs = _now.WakeMs;
        _now.WakeAt(radioDueMs);
    }

    private void KeepTime()
    {
        bool wasSet = _clock.IsSet;
        long stepMs = _clock.Update();
        if (stepMs != 0)
        {
            _journal.Records.NoteStep(stepMs);
        }

        _timeFallback?.Tick(_now, _settings.Value.TimeServer, _settings.Value.Host);
        if (_uplink.Connection.IsProven)
        {
            _clock.ContactMs = _now.Ms;
        }
        else if (_clock.IsSet && !wasSet)
        {
            // The network is back, and certificates can now be checked.
            _uplink.Connection.Restart(_now.Ms);
        }
    }

    private void RebootIf(RebootReason reason)
    {
        if (reason == RebootReason.None)
        {
            return;
        }

        try
        {
            Stop();
        }
        catch (Exception exception)
        {
            // Whatever is broken is the reason for the reboot, and must not prevent it.
            _supervisor.NoteFault(exception, _now.Ms);
        }

        Reboot(reason);
    }

    private void Reboot(RebootReason reason)
    {
        if (reason is RebootReason.Fault or RebootReason.Stuck or RebootReason.LowMemory)
        {
            _remote.NoteCrash();
        }

        _supervisor.Reboot(reason);
    }
}
