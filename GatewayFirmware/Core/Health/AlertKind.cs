namespace GatewayFirmware.Health;

/// <summary><see cref="Alerts.NameOf"/> gives each its published name.</summary>
internal enum AlertKind
{
    ReceiverSilent,
    BandJammed,
    ClockUnset,
    RecordsLost,
    FlashFailing,
    ConfigRolledBack,
    AddressA1,
    LineSensorMissing,
    LowBattery,
    SensorsUnheard,
    SensorChattering,
    SensorMoved,
    SpacingMismatch,
    RepeatsDropped,
    BurstsCollide,
    WalksLeftOut,
    TooManySensors,
    UpdateRolledBack,
    SensorStuck,
    SensorUnplugged,
    PinsSilent,
    RecordingStopped,
}
