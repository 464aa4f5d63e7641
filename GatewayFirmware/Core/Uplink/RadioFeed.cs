using GatewayFirmware.Radio;
using GatewayFirmware.Sensors;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>While an installer listens, publishes every burst and every firing of a pin, so that no address needs to be known.</summary>
internal sealed class RadioFeed(HomeTopics topics, long bootMs) : ISensorListener, IMessageSource
{
    private const int Capacity = 16;

    /// <summary>The installer listens until then.</summary>
    public long UntilMs = Millis.LongAgo;

    /// <summary>Null while nobody listens, to spare the heap.</summary>
    private Ring? _ring;

    // Bursts are numbered from boot; these two bound the ones that wait.
    private int _first;
    private int _next;
    private int _written;

    /// <summary>A sensor's state as the <c>radio</c> topic words it.</summary>
    public static string StateOf(bool isContact, bool active) => isContact ? active ? "open" : "closed" : active ? "on" : "off";

    public void OnBurst(Burst burst) => Add(
        burst.FirstMs, Frame.AddressOf(burst.Frame), Frame.KindOf(burst.Frame) == FrameKind.Contact, Frame.IsActive(burst.Frame),
        burst.Heard);

    public void OnPin(SensorSettings sensor, bool active, long atMs) =>
        Add(atMs, Address.FirstPin + sensor.Pin, sensor.Kind != SensorSettings.Motion, active, copies: 1);

    public bool Write(Message message, StepTime now)
    {
        if (_ring == null || _first == _next)
        {
            _ring = now.Ms < UntilMs ? _ring : null;
            return false;
        }

        _written = _first;
        int slot = _first & (Capacity - 1);
        message.Begin(topics.Radio, retain: false)
            .Number("uptimeMs", _ring.AtMs[slot] > bootMs ? _ring.AtMs[slot] - bootMs : 0)
            .Text("address", Address.Format(_ring.Addresses[slot]))
            .Text("state", StateOf(_ring.IsContact[slot], _ring.IsActive[slot]))
            .Number("copies", _ring.Copies[slot])
            .Close('}');
        return true;
    }

    public void Acknowledge(StepTime now) => _first += _first == _written ? 1 : 0;

    private void Add(long atMs, int address, bool isContact, bool active, int copies)
    {
        if (atMs >= UntilMs)
        {
            return;
        }

        _ring ??= new Ring();
        int slot = _next++ & (Capacity - 1);
        _ring.AtMs[slot] = atMs;
        _ring.Addresses[slot] = (short)address;
        _ring.IsContact[slot] = isContact;
        _ring.IsActive[slot] = active;
        _ring.Copies[slot] = (byte)copies;
        _first += _next - _first > Capacity ? 1 : 0;
    }

    private sealed class Ring
    {
        public readonly long[] AtMs = new long[Capacity];
        public readonly short[] Addresses = new short[Capacity];
        public readonly bool[] IsContact = new bool[Capacity];
        public readonly bool[] IsActive = new bool[Capacity];
        public readonly byte[] Copies = new byte[Capacity];
    }
}
