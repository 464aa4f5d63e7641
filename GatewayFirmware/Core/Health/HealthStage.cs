using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Sensors;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Health;

/// <summary>Watches the other stages, and shows what it finds in the <c>health</c> message and on the LED.</summary>
internal sealed class HealthStage
{
    public readonly HealthSource Source;

    private readonly SensorStage _sensors;
    private readonly FlashJournal _records;
    private readonly Connection _connection;
    private readonly Diagnosis _diagnosis;
    private readonly StatusLight _light;

    public HealthStage(
        Board board, WallClock clock, CurrentSettings settings, SensorStage sensors, JournalStage journal, UplinkStage uplink,
        Supervisor supervisor)
    {
        _sensors = sensors;
        _records = journal.Records;
        _connection = uplink.Connection;
        _light = new StatusLight(board.Led, clock);
        _diagnosis = new Diagnosis(sensors.Counters.Radio, clock, journal, settings, board.Updater, supervisor.BootMs);
        var report = new HealthReport(
            uplink.Topics, journal.State, _records, journal.Flash, clock, _connection, supervisor, _diagnosis, sensors, board.Updater);
        Source = new HealthSource(_connection, report);
        uplink.Publisher.Add(Priority.Health, Source);
    }

    /// <summary>Asks for a report when the alerts have changed, or the journal has news.</summary>
    public void Diagnose(StepTime now)
    {
        if (_diagnosis.Update(_sensors.Sensing, now) || _records.HasNews)
        {
            _records.HasNews = false;
            Source.Request();
        }
    }

    public void UpdateLight(StepTime now)
    {
        int condition = _connection.IsProven ? _diagnosis.ReceiverIsSilent(now.Ms) ? StatusLight.NoReceiver : StatusLight.AllWell
            : _connection.LastFault == LinkFault.NoNetwork && !_connection.IsOpen ? StatusLight.NoNetwork
            : StatusLight.NoBroker;
        _light.Update(condition, _sensors.Counters.LastWalkMs, _sensors.Sensing.Settings.LedOffMinutes, now);
    }
}
