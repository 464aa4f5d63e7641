using System;
using System.Device.Gpio;
using System.Threading;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using nanoFramework.Runtime.Events;

namespace GatewayFirmware.Esp32;

/// <summary>
/// The wired sensors' pins. GpioPin.ValueChanged discards the time of an edge, so this class takes the library's place as the
/// runtime's handler of GPIO events. Their stamp is the scheduler's tick in the interrupt routine. A debounce time would
/// delay it, so the pins have none, and Core takes the bounce out. Work on the flash holds the routine back, which Core allows for.
/// </summary>
internal sealed class SensorPins(BoardFile wiring, IClock clock, AutoResetEvent wake) : IPins, IEventProcessor, IEventListener
{
    private const long TicksPerUs = 10;
    private const int BacklogPauseMs = 20;
    private const int MostBacklogPauses = 25;

    private readonly BaseEvent _event = new();

    /// <summary>Null until a sensor is wired, since an X10 home may need the heap.</summary>
    private EdgeLog? _edges;

    private GatewaySettings? _settings;
    private GpioPin?[] _open = new GpioPin[0];

    /// <summary>The next pin whose level Core has to be told.</summary>
    private int _nextFound;

    public long EdgeAtUs { get; private set; }

    /// <summary>Opens the pins that the settings name, and closes the others. Call it before each step.</summary>
    public void Suit(GatewaySettings settings)
    {
        if (settings == _settings)
        {
            return;
        }

        _settings = settings;
        var gpio = new GpioController();
        foreach (GpioPin? pin in _open)
        {
            if (pin != null)
            {
                gpio.ClosePin(pin.PinNumber);
            }
        }

        _open = new GpioPin[settings.WiredCount];
        _nextFound = 0;
        int opened = 0;
        foreach (SensorSettings sensor in settings.Sensors)
        {
            // Some pins belong to the flash. Settings from afar have been checked, but a file on the board may have been edited.
            if (wiring.CanSpare(sensor.Pin) && !gpio.IsPinOpen(sensor.Pin))
            {
                _open[opened++] = Open(gpio, sensor);
            }
        }
    }

    /// <summary>
    /// After a stall the runtime hands over its queue one event at a time, between other threads. Core must not begin on the edges
    /// before all have come: it would give up a walk whose last edge still waits, and nothing would show that the queue was full.
    /// </summary>
    public void AwaitBacklog()
    {
        for (int seen = 0, pauses = 0; _edges != null && _edges.Count != seen && pauses < MostBacklogPauses; pauses++)
        {
            seen = _edges.Count;
            Thread.Sleep(BacklogPauseMs);
        }
    }

    public int TakeEdge()
    {
        if (_edges == null)
        {
            return -1;
        }

        lock (_edges)
        {
            int edge = _edges.Take();
            EdgeAtUs = _edges.EdgeAtUs;
            if (edge >= 0)
            {
                return edge;
            }

            _nextFound = _edges.HasOverflowed ? 0 : _nextFound;
            _edges.HasOverflowed = false;
        }

        while (_nextFound < _open.Length)
        {
            if (_open[_nextFound++] is GpioPin pin)
            {
                EdgeAtUs = clock.MonotonicUs;
                return (pin.PinNumber << Edge.PinShift) | Edge.Found | (pin.Read() == PinValue.High ? Edge.High : 0);
            }
        }

        return -1;
    }

    /// <summary>Runs on the one thread that dispatches all native events. The pin is the high half of the first word.</summary>
    public BaseEvent ProcessEvent(uint data1, uint data2, DateTime time)
    {
        long nowUs = clock.MonotonicUs;
        lock (_edges!)
        {
            _edges.Add((int)Signed.Of(data1) >> 16, data2 != 0, time.Ticks / TicksPerUs, nowUs);
        }

        return _event;
    }

    public bool OnEvent(BaseEvent ev) => wake.Set();

    public void InitializeForEventSource()
    {
        // Opening a pin starts its events.
    }

    private static void Ignore(object sender, PinValueChangedEventArgs e)
    {
        // Never called, since the library's listener has been replaced.
    }

    private GpioPin Open(GpioController gpio, SensorSettings sensor)
    {
        if (_edges == null)
        {
            _edges = new EdgeLog();
            EventSink.AddEventProcessor(EventCategory.Gpio, this);
            EventSink.AddEventListener(EventCategory.Gpio, this);
        }

        // A switch goes to ground. A PIR's pin is pulled to its idle level, so that a broken wire does not float.
        bool pullsUp = sensor.Kind != SensorSettings.Motion || sensor.IdleLevel == Edge.High;
        GpioPin pin = gpio.OpenPin(sensor.Pin, pullsUp ? PinMode.InputPullUp : PinMode.InputPullDown);

        // The firmware attaches its interrupt routine only to a pin that has a handler.
        pin.ValueChanged += Ignore;
        return pin;
    }
}
