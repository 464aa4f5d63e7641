using System;
using GatewayFirmware.Esp32;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;

namespace GatewayFirmware.Emulation;

/// <summary>A board in memory with a gateway on it, run in simulated time. It serves replays, tests and benchmarks on every host.</summary>
internal sealed class EmulatedBoard
{
    /// <summary>The journal's quota on a board with 4 MB of flash.</summary>
    public const int SmallQuotaBytes = 192 * 1024;

    private const long BootUs = 10_000_000;

    public readonly ManualClock Clock = new();
    public readonly QueuedReceiver Receiver = new();
    public readonly QueuedPins Pins = new();
    public readonly EmulatedFlash Flash;
    public readonly LoopbackLink Link;
    public readonly EmulatedMachine Machine;

    private Gateway? _gateway;
    private long _dueUs;
    private long _resetUs;
    private long _pulseUs;

    public EmulatedBoard(byte[] settings, ISubscriber subscriber, int seed = 1, int quotaBytes = SmallQuotaBytes)
    {
        Flash = new EmulatedFlash(quotaBytes);
        Flash.Install(SettingsStore.InstalledFile, settings);
        Link = new LoopbackLink(subscriber, Flash);
        Machine = new EmulatedMachine(seed);
    }

    public Gateway Gateway => _gateway ?? throw new InvalidOperationException("The board has not been started.");

    /// <summary>Lets exceptions that the gateway caught pass. Otherwise they are thrown again, so that no test can miss one.</summary>
    public bool ToleratesFaults { get; set; }

    /// <summary>The TPL5010's interval. It counts from the last reset, and resets after a whole interval without a pulse.</summary>
    public long WatchdogUs { get; set; } = 120_000_000;

    public int MaxSensors { get; set; } = int.MaxValue;

    public string FreePins { get; set; } = "";

    public int MaxUptimeDays { get; set; } = int.MaxValue;

    /// <summary>Null for a board that runs its image straight from the flash.</summary>
    public EmulatedLoader? Loader { get; set; }

    /// <summary>Null for a board whose clock only the test sets.</summary>
    public ITimeLink? TimeLink { get; set; }

    public int Starts { get; private set; }

    /// <summary>Starts a new gateway on the flash as it is. Whatever the last one held in memory is gone.</summary>
    public void Start(string resetCause = "power")
    {
        Starts++;
        Flash.PowerIsOff = false;
        Machine.IsRebooting = false;
        Machine.ResetCause = resetCause;
        Link.Close();
        var board = new Board(Receiver, Clock, Flash, Link, Machine, Machine)
        {
            Pins = Pins,
            TimeLink = TimeLink,
            FreePins = FreePins,
            MaxSensors = MaxSensors,
            MaxUptimeDays = MaxUptimeDays,
            WhyNoUpdates = "the emulated board has no loader",
        };
        if (Loader != null)
        {
            UpdaterPort.Attach(Loader.Boot(Clock.MonotonicUs), board);
        }

        _gateway = new Gateway(board);
        _dueUs = Clock.MonotonicUs;
        _resetUs = _dueUs - BootUs;
    }

    /// <summary>Steps the gateway whenever it asks, up to that time. With the power off or the board frozen, only the time passes.</summary>
    public void RunUntil(long monotonicMs)
    {
        long untilUs = monotonicMs * 1000;
        while (_dueUs <= untilUs && (!Flash.PowerIsOff || Link.IsFrozen))
        {
            AdvanceTo(_dueUs);
            if (Link.IsFrozen)
            {
                Start("unknown");
            }

            Step();
        }

        AdvanceTo(untilUs);
    }

    public void RunFor(long ms) => RunUntil(Clock.NowMs + ms);

    /// <summary>Delivers one serial read at that time, or now if that has passed.</summary>
    public void Receive(long monotonicMs, byte[] bytes)
    {
        RunUntil(monotonicMs - 1);
        AdvanceTo(monotonicMs * 1000);
        if (!Flash.PowerIsOff)
        {
            Receiver.Put(bytes, Clock.MonotonicUs);
            Step();
        }
    }

    /// <summary>Changes a pin's level at that time, or now if that has passed.</summary>
    public void Drive(long monotonicMs, int pin, bool high)
    {
        RunUntil(monotonicMs - 1);
        AdvanceTo(monotonicMs * 1000);
        if (!Flash.PowerIsOff)
        {
            Pins.Put(pin, high ? Edge.High : 0, Clock.MonotonicUs);
            Step();
        }
    }

    /// <summary>Delivers one firing of an event log.</summary>
    public void Fire(long monotonicMs, int sensor, bool active = true, bool uncertain = false)
    {
        RunUntil(monotonicMs);
        if (!Flash.PowerIsOff)
        {
            Gateway.Fire(sensor, active, uncertain);
            Step();
        }
    }

    /// <summary>One step now, as a host makes when a port has news.</summary>
    public void Step()
    {
        Gateway gateway = Gateway;
        _pulseUs = gateway.HoldsHeartbeat ? _pulseUs : Clock.MonotonicUs;
        Loader?.Watch(Clock.MonotonicUs);
        _dueUs = gateway.Step();
        if (gateway.LastException != null && !ToleratesFaults)
        {
            throw new InvalidOperationException("The firmware threw an exception.", gateway.LastException);
        }

        if (Link.IsFrozen)
        {
            _dueUs = _resetUs + ((((_pulseUs - _resetUs) / WatchdogUs) + 2) * WatchdogUs) + BootUs;
        }

        if (Machine.IsRebooting && !Flash.PowerIsOff)
        {
            Start("software");
        }
    }

    private void AdvanceTo(long monotonicUs)
    {
        if (monotonicUs > Clock.MonotonicUs)
        {
            Clock.MonotonicUs = monotonicUs;
        }
    }
}
