namespace GatewayFirmware.Health;

/// <summary>A list of alerts, most urgent first, that knows when it differs from the one before.</summary>
internal sealed class Alerts
{
    public const int NoSensor = -1;

    private const int Capacity = 24;

    private readonly short[] _items = new short[Capacity];
    private int _countBefore;
    private bool _differs;

    public int Count;

    public bool HasChanged => _differs || Count != _countBefore;

    public string NameOf(int index) => (AlertKind)(_items[index] >> 8) switch
    {
        AlertKind.ReceiverSilent => "receiver-silent",
        AlertKind.BandJammed => "band-jammed",
        AlertKind.ClockUnset => "clock-unset",
        AlertKind.RecordsLost => "records-lost",
        AlertKind.FlashFailing => "flash-failing",
        AlertKind.ConfigRolledBack => "config-rolled-back",
        AlertKind.AddressA1 => "address-a1",
        AlertKind.LineSensorMissing => "line-sensor-missing",
        AlertKind.LowBattery => "low-battery",
        AlertKind.SensorsUnheard => "sensors-unheard",
        AlertKind.SensorChattering => "sensor-chattering",
        AlertKind.SensorMoved => "sensor-moved",
        AlertKind.SpacingMismatch => "spacing-mismatch",
        AlertKind.RepeatsDropped => "repeats-dropped",
        AlertKind.BurstsCollide => "bursts-collide",
        AlertKind.WalksLeftOut => "walks-left-out",
        AlertKind.TooManySensors => "too-many-sensors",
        AlertKind.UpdateRolledBack => "update-rolled-back",
        AlertKind.SensorStuck => "sensor-stuck",
        AlertKind.SensorUnplugged => "sensor-unplugged",
        AlertKind.PinsSilent => "pins-silent",
        AlertKind.RecordingStopped => "recording-stopped",
        _ => "",
    };

    public int SensorOf(int index) => (_items[index] & 0xFF) - 1;

    public void Clear()
    {
        _countBefore = Count;
        Count = 0;
        _differs = false;
    }

    public void AddIf(bool raised, AlertKind kind, int sensor = NoSensor)
    {
        if (raised && Count < Capacity)
        {
            short item = (short)(((int)kind << 8) | (sensor + 1));
            _differs |= _items[Count] != item;
            _items[Count++] = item;
        }
    }
}
