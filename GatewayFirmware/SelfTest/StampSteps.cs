using System;
using System.Device.Gpio;
using System.IO.Ports;
using System.Threading;
using GatewayFirmware.Esp32;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Events;

namespace GatewayFirmware.SelfTest;

/// <summary>
/// Whether the runtime's stamps on events outlast a stall, which is what every walk's timing rests on. A UART sends from its own
/// buffer at a known pace while the interpreter stands still, and a jumper wire brings that back to the board.
/// </summary>
internal static class StampSteps
{
    /// <summary>The gap between two stamps is right to within a step of 10 ms. The rest allows for the calls around them.</summary>
    private const int AllowedErrorMs = 15;

    /// <summary>Longer than either signal.</summary>
    private const int SignalMs = 2000;

    private const int SerialBaud = 1200;

    /// <summary>Under the 120 at which the driver reports early, so that they make one event.</summary>
    private const int SerialBytes = 100;

    /// <summary>With its start and stop bits, this byte is low for five bits and high for five.</summary>
    private const byte SquareWave = 0xF0;

    private const int EdgeBaud = 300;
    private const int EdgeUs = 5 * 1_000_000 / EdgeBaud;

    /// <summary>Under the 128 events that the runtime can queue.</summary>
    private const int EdgeCount = 100;

    public static void Serial(Plan plan)
    {
        int tx = plan.Number(PlanKey.TxPin);
        int rx = plan.Number(PlanKey.RxPin);
        Configuration.SetPinFunction(tx, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(rx, DeviceFunction.COM2_RX);
        var stamps = new Stamps(EventCategory.SerialDevice);
        using SerialPort port = Open("COM2", SerialBaud);

        // The stamps count from another start than the stopwatch, so the same bytes are sent twice and only differences are used.
        stamps.Clear();
        int calmSentMs = Send(port, SerialBytes, stamps);
        Thread.Sleep(SignalMs);
        RequireJumper(stamps, tx, rx);
        using var link = new PeerLink(plan, PeerMode.Late);
        int stalledSentMs = Send(port, SerialBytes, stamps);
        link.Handshake();
        Thread.Sleep(SignalMs);
        if (stamps.Count != 2 || port.BytesToRead < 2 * SerialBytes)
        {
            Program.Judge(false, $"Two bursts of {SerialBytes} bytes gave {stamps.Count} events and {port.BytesToRead} bytes.");
            return;
        }

        int errorMs = stamps.MsBetween(0, 1) - (stalledSentMs - calmSentMs);
        int lateMs = stamps.HandledMs(1) - stalledSentMs - (stamps.HandledMs(0) - calmSentMs);
        Program.Judge(
            Absolute(errorMs) <= AllowedErrorMs && lateMs > AllowedErrorMs,
            $"Bytes that arrived in a handshake were handled {lateMs} ms late, and their stamp was off by {errorMs} ms.");
    }

    public static void Edges(Plan plan)
    {
        int pulse = plan.Number(PlanKey.PulsePin);
        int sensor = plan.Number(PlanKey.SensorPin);
        Configuration.SetPinFunction(pulse, DeviceFunction.COM3_TX);
        Configuration.SetPinFunction(plan.Number(PlanKey.RxPin), DeviceFunction.COM3_RX);
        var stamps = new Stamps(EventCategory.Gpio);
        using SerialPort port = Open("COM3", EdgeBaud);
        using var gpio = new GpioController();

        // The firmware attaches its interrupt routine only to a pin that has a handler.
        gpio.OpenPin(sensor, PinMode.InputPullUp).ValueChanged += (_, _) => { };

        SendEdges(port, stamps);
        Thread.Sleep(SignalMs);
        RequireJumper(stamps, pulse, sensor);
        JudgeEdges("At rest", stamps);

        SendEdges(port, stamps);
        for (var time = new Stopwatch(); time.Ms < SignalMs;)
        {
            FlashFiles.Append(FlashSteps.Scratch, new byte[FlashSteps.RecordBytes], FlashSteps.RecordBytes);
            Thread.Sleep(1);
        }

        // Writing to the flash masks the pins' interrupt, so late and lost edges are expected here.
        Program.Say(Word.Figure, Describe("During appends", stamps));
        FlashFiles.Delete(FlashSteps.Scratch);

        using var link = new PeerLink(plan, PeerMode.Late);
        SendEdges(port, stamps);
        link.Handshake();
        Thread.Sleep(SignalMs);
        JudgeEdges("In a handshake", stamps);
    }

    private static SerialPort Open(string name, int baud)
    {
        var port = new SerialPort(name) { BaudRate = baud };
        port.Open();

        // The line may twitch as the UART takes it over.
        Thread.Sleep(SignalMs / 4);
        return port;
    }

    /// <summary>Returns the time of sending. The bytes fit the UART's buffer, so this does not wait for them to leave.</summary>
    private static int Send(SerialPort port, int count, Stamps stamps)
    {
        var bytes = new byte[count];
        for (int i = 0; i < count; i++)
        {
            bytes[i] = SquareWave;
        }

        port.Write(bytes, 0, count);
        return stamps.Time.Ms;
    }

    private static void SendEdges(SerialPort port, Stamps stamps)
    {
        stamps.Clear();
        Send(port, EdgeCount / 2, stamps);
    }

    private static void RequireJumper(Stamps stamps, int from, int to)
    {
        if (stamps.Count == 0)
        {
            throw new InvalidOperationException($"Nothing arrived. Check the jumper from GPIO{from} to GPIO{to}.");
        }
    }

    private static void JudgeEdges(string when, Stamps stamps) =>
        Program.Judge(stamps.Count == EdgeCount && WorstGapErrorMs(stamps) <= AllowedErrorMs, Describe(when, stamps));

    private static string Describe(string when, Stamps stamps) =>
        $"{when}, {stamps.Count} of {EdgeCount} edges came, and the worst gap between two stamps was off by {WorstGapErrorMs(stamps)} ms.";

    private static int WorstGapErrorMs(Stamps stamps)
    {
        int worstMs = 0;
        for (int i = 1; i < stamps.Count; i++)
        {
            int errorMs = Absolute(stamps.MsBetween(i - 1, i) - (EdgeUs / 1000));
            worstMs = errorMs > worstMs ? errorMs : worstMs;
        }

        return worstMs;
    }

    private static int Absolute(int value) => value < 0 ? -value : value;

    /// <summary>Takes the library's place as the handler of one kind of event, as the gateway does, and keeps their times.</summary>
    private sealed class Stamps : IEventProcessor, IEventListener
    {
        private readonly long[] _stampTicks = new long[2 * EdgeCount];
        private readonly int[] _handledMs = new int[2 * EdgeCount];
        private readonly BaseEvent _event = new();

        public Stamps(EventCategory category)
        {
            EventSink.AddEventProcessor(category, this);
            EventSink.AddEventListener(category, this);
        }

        public Stopwatch Time { get; } = new();

        public int Count { get; private set; }

        public void Clear() => Count = 0;

        public int MsBetween(int first, int second) => (int)((_stampTicks[second] - _stampTicks[first]) / TimeSpan.TicksPerMillisecond);

        public int HandledMs(int index) => _handledMs[index];

        public BaseEvent ProcessEvent(uint data1, uint data2, DateTime time)
        {
            if (Count < _stampTicks.Length)
            {
                _stampTicks[Count] = time.Ticks;
                _handledMs[Count++] = Time.Ms;
            }

            return _event;
        }

        public bool OnEvent(BaseEvent ev) => true;

        public void InitializeForEventSource()
        {
            // Opening a port or a pin starts its events.
        }
    }
}
