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

    private readonly long[] _atMs = new long[Capacity];
    private readonly short[] _addresses = new short[Capacity];
    private readonly bool[] _isContact = new bool[Capacity];
    private readonly bool[] _isActive = new bool[Capacity];
    private readonly byte[] _copies = new byte[Capacity];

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
        if (_first == _next)
        {
            return false;
        }

        _written = _first;
        int slot = _first & (Capacity - 1);
        message.Begin(topics.Radio, retain: false)
            .Number("uptimeMs", _atMs[slot] > bootMs ? _atMs[slot] - bootMs : 0)
            .Text("address", Address.Format(_addresses[slot]))
            .Text("state", StateOf(_isContact[slot], _isActive[slot]))
            .Number("copies", _copies[slot])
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

        int slot = _next++ & (Capacity - 1);
        _atMs[slot] = atMs;
        _addresses[slot] = (short)address;
        _isContact[slot] = isContact;
        _isActive[slot] = active;
        _copies[slot] = (byte)copies;
        _first += _next - _first > Capacity ? 1 : 0;
    }
}
