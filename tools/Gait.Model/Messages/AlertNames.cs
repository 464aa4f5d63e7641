namespace Gait.Model.Messages;

/// <summary>The names under which a gateway publishes its alerts.</summary>
internal static class AlertNames
{
    public const string ReceiverSilent = "receiver-silent";
    public const string BandJammed = "band-jammed";
    public const string ClockUnset = "clock-unset";
    public const string RecordsLost = "records-lost";
    public const string FlashFailing = "flash-failing";
    public const string ConfigRolledBack = "config-rolled-back";
    public const string AddressA1 = "address-a1";
    public const string LineSensorMissing = "line-sensor-missing";
    public const string LowBattery = "low-battery";
    public const string SensorsUnheard = "sensors-unheard";
    public const string SensorChattering = "sensor-chattering";
    public const string SensorMoved = "sensor-moved";
    public const string SpacingMismatch = "spacing-mismatch";
    public const string RepeatsDropped = "repeats-dropped";
    public const string BurstsCollide = "bursts-collide";
    public const string WalksLeftOut = "walks-left-out";
    public const string TooManySensors = "too-many-sensors";
    public const string UpdateRolledBack = "update-rolled-back";
    public const string SensorStuck = "sensor-stuck";
    public const string SensorUnplugged = "sensor-unplugged";
    public const string PinsSilent = "pins-silent";
    public const string RecordingStopped = "recording-stopped";
}
