using System.Globalization;
using System.Text.Json;
using Gait.Model.Text;
using GatewayFirmware.Settings;
using NodaTime;
using NodaTime.Text;

namespace Gait.Model.Homes;

/// <summary>Checks a home file's JSON and turns it into a <see cref="Home"/>.</summary>
internal static class HomeReader
{
    /// <param name="root">The whole file.</param>
    /// <param name="folder">What the file's relative paths start from.</param>
    public static Home Read(JsonField root, string folder)
    {
        // Before the keys, since a later version may have more of them.
        if (root["version"] is { } version && version.Whole(1, int.MaxValue) > HomeFile.Version)
        {
            throw version.Wrong("is newer than this release reads. Update gait.");
        }

        root.WithKeys(
            "$schema", "version", "home", "timezone", "broker", "receiver", "sensors", "line", "led", "homeAssistant", "timeServer",
            "paths", "residents", "log", "exclude");
        string name = Name(root.Required("home", "\"h001\""));
        ReceiverModel receiver = root["receiver"]?.Choice(HomeWords.Receivers) ?? ReceiverModel.W800;
        Sensor[] sensors = SensorsReader.Sensors(
            root.Required("sensors", "[{ \"id\": \"kitchen\", \"address\": \"C9\" }]"), receiver);
        return new Home(name, sensors)
        {
            Schema = root["$schema"]?.Text(),
            Zone = root["timezone"] is { } zone ? Zone(zone) : DateTimeZone.Utc,
            Broker = root["broker"] is { } broker ? Broker(broker, folder) : null,
            Receiver = receiver,
            Line = root["line"] is { } line ? SensorsReader.Line(line, sensors) : null,
            LedOff = root["led"] is { } led ? LedOff(led) : null,
            HomeAssistant = root["homeAssistant"]?.Flag() ?? false,
            TimeServer = root["timeServer"] is { } timeServer ? HostName(timeServer) : null,
            Paths = root["paths"] is { } paths ? SensorsReader.Paths(paths, sensors) : [],
            Residents = root["residents"]?.Whole(1, 2),
            Log = root["log"] is { } log ? Log(log) : ReadingOptions.None,
            ExcludedDates = [.. root["exclude"]?.Items().Select(Period) ?? []],
        };
    }

    private static ReadingOptions Log(JsonField log) => new()
    {
        Columns = log.WithKeys("columns", "timeFormat", "dateOrder", "encoding", "sheet")["columns"]?.Text(),
        TimeFormat = log["timeFormat"]?.Text(),
        DateOrder = log["dateOrder"]?.Choice(HomeWords.DateOrders) ?? DateOrder.Unknown,
        Encoding = log["encoding"]?.Text(),
        Sheet = log["sheet"]?.Text(),
    };

    private static string Name(JsonField field)
    {
        string name = field.Text();
        return HomeLimits.IsName(name)
            ? name
            : throw field.Wrong(
                $"cannot be part of an MQTT topic. Use up to {HomeLimits.NameLength} of A-Z, a-z, 0-9, '.', '_' and '-'.");
    }

    private static string HostName(JsonField field) => SettingsParser.IsTimeServer(field.Text())
        ? field.Text()
        : throw field.Wrong("is not a host name or an IPv4 address. Write it as ntp.example.org, without a port.");

    private static DateTimeZone Zone(JsonField field)
    {
        string name = field.Text().Replace(' ', '_');
        IReadOnlyList<string> ids = DateTimeZoneProviders.Tzdb.Ids;
        if (ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return known == DateTimeZone.Utc.Id ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[known];
        }

        string? meant = ids.FirstOrDefault(id => id.EndsWith($"/{name}", StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(name, ids.Where(id => id.Contains('/')));
        string cure = meant is null
            ? "Use an IANA name, such as America/Los_Angeles or Europe/Berlin."
            : $"Did you mean \"{meant}\"?";
        throw field.Wrong($"is not a known time zone. {cure}");
    }

    private static Broker Broker(JsonField field, string folder)
    {
        const string Example = "\"mqtts://broker.example.org:8883\"";
        if (field.Kind != JsonValueKind.Object)
        {
            throw field.Refused($"write it as {{ \"url\": {Example} }}.");
        }

        JsonField url = field.WithKeys("url", "user", "ca", "certificate", "key").Required("url", Example);
        string text = url.Text();
        Broker broker;
        try
        {
            broker = BrokerUrl.Parse(text);
        }
        catch (BadInputException e)
        {
            throw url.Refused(e.Message);
        }

        if ((field["certificate"] is null) != (field["key"] is null))
        {
            throw field.Refused("certificate and key go together. Give both or neither.");
        }

        if (!broker.Tls && (field["ca"] ?? field["certificate"]) is { } unused)
        {
            throw unused.Wrong("has no use without TLS. Change the URL to mqtts://, or remove it.");
        }

        string? FileOf(string key) => field[key] is { } file ? Path.GetFullPath(file.Text(), folder) : null;
        return broker with
        {
            User = field["user"]?.Text() ?? broker.User,
            CaFile = FileOf("ca"),
            CertificateFile = FileOf("certificate"),
            KeyFile = FileOf("key"),
        };
    }

    private static (LocalTime From, LocalTime Until)? LedOff(JsonField field)
    {
        if (field.Kind is JsonValueKind.True or JsonValueKind.False)
        {
            return field.Flag() ? null : (LocalTime.Midnight, LocalTime.Midnight);
        }

        field.WithKeys("offFrom", "offUntil");
        return (Time(field.Required("offFrom", "\"22:00\"")), Time(field.Required("offUntil", "\"07:00\"")));
    }

    private static LocalTime Time(JsonField field) =>
        LocalTimePattern.Create("H:mm", CultureInfo.InvariantCulture).Parse(field.Text()) is { Success: true } time
            ? time.Value
            : throw field.Wrong("is not a time of day. Write it as 22:00.");

    private static DateInterval Period(JsonField field)
    {
        LocalDate from = Date(field.WithKeys("from", "to").Required("from", "\"2026-03-02\""));
        LocalDate to = field["to"] is { } end ? Date(end) : from;
        return to >= from ? new DateInterval(from, to) : throw field.Wrong("ends before it starts. Swap the dates.");
    }

    private static LocalDate Date(JsonField field) => LocalDatePattern.Iso.Parse(field.Text()) is { Success: true } date
        ? date.Value
        : throw field.Wrong("is not a date. Write it year first and with hyphens, as 2026-03-02.");
}
