namespace GatewayFirmware.Ports;

/// <summary>Everything that a platform supplies to Core.</summary>
internal sealed class Board(IReceiver receiver, IClock clock, IFlash flash, IMqttLink link, IStatusLed led, IMachine machine)
{
    public readonly IReceiver Receiver = receiver;
    public readonly IClock Clock = clock;
    public readonly IFlash Flash = flash;
    public readonly IMqttLink Link = link;
    public readonly IStatusLed Led = led;
    public readonly IMachine Machine = machine;

    /// <summary>Null on a host without pins.</summary>
    public IPins? Pins;

    /// <summary>Null on a host whose system keeps the clock.</summary>
    public ITimeLink? TimeLink;

    /// <summary>The GPIOs that it can spare for sensors, with spaces between them.</summary>
    public string FreePins = "";

    /// <summary>The most sensors that its heap has room for.</summary>
    public int MaxSensors = int.MaxValue;

    /// <summary>Core reboots it at a quiet moment after this many days, where the runtime cannot run for ever.</summary>
    public int MaxUptimeDays = int.MaxValue;

    /// <summary>Null where no loader started the gateway. Then <see cref="WhyNoUpdates"/> is the answer to an update.</summary>
    public IUpdater? Updater;

    public string WhyNoUpdates = "";

    /// <summary>The part of the flash's quota that the journal must leave to the loader.</summary>
    public int ReservedBytes;
}
