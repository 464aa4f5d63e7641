using System.Globalization;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Text;

namespace Gait.Setup.Checking;

/// <summary>Turns what a gateway has shown into a pass or a fail for each thing, with the cure.</summary>
internal static class Verdicts
{
    private static readonly TimeSpan ClockTolerance = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan ClockLimit = TimeSpan.FromMinutes(10);

    public static IEnumerable<CheckResult> Of(Home home, CheckEvidence evidence, DateTimeOffset now) =>
    [
        Settings(home, evidence.Health),
        Clock(evidence.Health, now),
        .. home.Receiver == ReceiverModel.None ? [] : new[] { Receiver(home, evidence) },
        .. home.Sensors.Select(sensor => Sensor(sensor, evidence)),
        .. TestWalk.Directions.Where(_ => home.Line is not null).Select(way => TestWalk.Judge(home, way, evidence.WalkOf(way))),
        .. DirectionBalance.Judge(home, evidence.Health),
        .. Alerts(evidence.Health),
    ];

    public static CheckResult Settings(Home home, Health health)
    {
        string expected = DeviceSettings.Of(home).Checksum.ToString("x8", CultureInfo.InvariantCulture);
        return health.Settings == expected
            ? CheckResult.Pass("settings", "The gateway runs this home file.")
            : CheckResult.Fail("settings", "The gateway's settings differ from this home file. Send them with `gait configure`.");
    }

    private static CheckResult Clock(Health health, DateTimeOffset now)
    {
        if (health is not { ClockState: "synced", UtcMs: { } utcMs })
        {
            return CheckResult.Fail("clock", "Not synced. Let the gateway reach a time server: the router must pass UDP port 123.");
        }

        // A computer's clock may be a few minutes off, so a small difference is said and not failed.
        TimeSpan apart = (DateTimeOffset.FromUnixTimeMilliseconds(utcMs) - now).Duration();
        if (apart > ClockLimit)
        {
            return CheckResult.Fail(
                "clock",
                $"The gateway's clock says {Timestamps.Format(utcMs)}, and this computer's {Timestamps.Format(now.ToUnixTimeMilliseconds())}. "
                + "Set whichever is wrong: the gateway's dates the walks.");
        }

        return CheckResult.Pass(
            "clock", apart > ClockTolerance ? $"Synced, but {apart.TotalMinutes:0} min from this computer's." : "Synced.");
    }

    private static CheckResult Receiver(Home home, CheckEvidence evidence)
    {
        Health health = evidence.Health;
        if (evidence.ReceiverHeard)
        {
            return CheckResult.Pass(
                "receiver", $"{health.RadioFrames} good frames and {health.RadioRejected} rejected since the gateway started.");
        }

        if (home.HasPins && home.Sensors.All(sensor => sensor.Address is null))
        {
            return CheckResult.Fail("receiver", "Nothing arrives. If the home has none, set \"receiver\": \"none\" in its file, and flash again.");
        }

        return CheckResult.Fail("receiver", health.RadioRejected > 0
            ? "Bytes arrive, but no good frame. Check that the home file's receiver is the model fitted, "
                + "and check the level shifter."
            : "Nothing arrives. Check the receiver's power and its cable; it may need a null-modem adapter.");
    }

    private static CheckResult Sensor(Sensor sensor, CheckEvidence evidence)
    {
        string name = $"sensor {sensor.Id}";
        if (sensor.Source is null)
        {
            return CheckResult.Fail(name, "It has no address or pin. Run `gait learn`, or remove it from the home file.");
        }

        if (evidence.RestsOn(sensor))
        {
            string cure = sensor.Kind == SensorKind.Motion ? "It sees motion all the time. Stand out of its view" : "It reads open. Close it";
            return CheckResult.Fail(name, $"{cure}, and check again. If it stays so, check its cable, and activeLow in the home file.");
        }

        if (evidence.Heard(sensor))
        {
            return CheckResult.Pass(name, $"Heard on {sensor.Source}.");
        }

        string action = sensor.Kind == SensorKind.Motion ? "Wave at it" : "Open it";
        if (sensor.Pin is not null)
        {
            return CheckResult.Fail(
                name, $"Not heard on {sensor.Source}. {action} once the board has been on for a minute. Then check its supply, "
                    + "that its cable goes to that pin, and activeLow in the home file.");
        }

        string strangers = evidence.Strangers.Count == 0
            ? ""
            : $" Heard but not in the home file: {string.Join(' ', evidence.Strangers.Take(10))}.";
        return CheckResult.Fail(
            name, $"Not heard on {sensor.Address}. {action}: if it does not flash, change its batteries; "
                + $"if it does, run `gait learn`.{strangers}");
    }

    private static IEnumerable<CheckResult> Alerts(Health health) => health.Alerts
        .Where(alert => alert.Name is not (AlertNames.ClockUnset or AlertNames.ReceiverSilent or AlertNames.PinsSilent))
        .Select(alert => CheckResult.Fail($"alert {alert.Name}", Condition.Of(alert).Text))
        .DefaultIfEmpty(CheckResult.Pass("alerts", "None."));
}
