using System.Globalization;
using System.Text;
using GatewayFirmware.Settings;
using NodaTime;

namespace Gait.Model.Homes;

/// <summary>Turns a home into the small form that the board reads. docs/storage.md has the format.</summary>
internal static class DeviceSettings
{
    private const int MinutesPerDay = 24 * 60;

    /// <summary>The settings file's bytes, checked by the firmware's own parser.</summary>
    public static byte[] Encode(Home home, string? password = null)
    {
        var text = new StringBuilder();
        foreach ((string key, string? value) in Lines(home, password))
        {
            if (value is not null && value.Any(char.IsControl))
            {
                throw new BadInputException($"The {key} holds a control character, which a gateway cannot store.");
            }

            text.Append(value is null ? "" : $"{key}={value}\n");
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text.Append("end\n").ToString());
        return SettingsParser.Parse(bytes, out string? error) is null
            ? throw new BadInputException($"A gateway cannot take the settings of home {home.Name}: {error}.")
            : bytes;
    }

    /// <summary>The settings as the firmware reads them.</summary>
    public static GatewaySettings Of(Home home) => SettingsParser.Parse(Encode(home), out _)!;

    /// <summary>The board knows no time zones, so the hours are widened to be dark in both summer and winter.</summary>
    internal static (int From, int Until) UtcMinutes(LocalTime from, LocalTime until, DateTimeZone zone, Instant now)
    {
        int[] offsets = [.. zone.GetZoneIntervals(now, now + Duration.FromDays(366)).Select(interval => interval.WallOffset.Seconds / 60)];
        int length = Wrap(MinuteOf(until) - MinuteOf(from));
        int widened = length + offsets.Max() - offsets.Min();
        int start = Wrap(MinuteOf(from) - offsets.Max());
        return length == 0 || widened >= MinutesPerDay ? (0, 0) : (start, Wrap(start + widened));
    }

    private static IEnumerable<(string Key, string? Value)> Lines(Home home, string? password)
    {
        yield return ("gait-settings", "1");
        yield return ("home", home.Name);
        if (home.Broker is { } broker)
        {
            yield return ("host", broker.Host);
            yield return ("port", Join(broker.Port));
            yield return ("tls", broker.Tls ? "1" : "0");
            yield return ("user", broker.User);
        }

        yield return ("password", string.IsNullOrEmpty(password) ? null : password);
        yield return ("receiver", HomeWords.Of(home.Receiver));
        foreach ((Sensor sensor, string gatewayId) in home.Sensors.Zip(GatewayIds.Of(home)))
        {
            yield return ("sensor", $"{sensor.Address},{gatewayId}");
            yield return ("pin", sensor.Pin is { } pin ? Join(pin, KindOf(sensor), sensor.ActiveLow ? 1 : 0) : null);
        }

        if (home.Line is { } line)
        {
            List<string> ids = [.. home.Sensors.Select(sensor => sensor.Id)];
            yield return ("line", Join([.. line.Sensors.Select(id => ids.IndexOf(id))]));
            yield return ("positionsMm", Join([.. line.PositionsCm.Select(cm => (int)Math.Round((cm - line.PositionsCm[0]) * 10))]));
        }

        if (home.Line?.Model is { } model)
        {
            yield return ("rhoMilli", Join((int)Math.Round(model.Rho * 1000)));
            yield return ("forward", Join([.. model.Forward.GapsMs, model.Forward.CMmS]));
            yield return ("return", Join([.. model.Return.GapsMs, model.Return.CMmS]));
        }

        if (home.LedOff is { } dark)
        {
            (int from, int until) = UtcMinutes(dark.From, dark.Until, home.Zone, SystemClock.Instance.GetCurrentInstant());
            yield return ("ledOffMinutes", Join(from, until));
        }

        yield return ("homeAssistant", home.HomeAssistant ? "1" : null);
        yield return ("timeServer", home.TimeServer);
    }

    private static int KindOf(Sensor sensor) => sensor.Kind switch
    {
        SensorKind.Contact => SensorSettings.Contact,
        SensorKind.Entrance => SensorSettings.Entrance,
        _ => SensorSettings.Motion,
    };

    private static int MinuteOf(LocalTime time) => (time.Hour * 60) + time.Minute;

    private static int Wrap(int minutes) => ((minutes % MinutesPerDay) + MinutesPerDay) % MinutesPerDay;

    private static string Join(params int[] numbers) => string.Join(',', numbers.Select(n => n.ToString(CultureInfo.InvariantCulture)));
}
