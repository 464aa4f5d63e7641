using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Model.Text;
using NodaTime;
using NodaTime.Text;

namespace Gait.Model.Homes;

/// <summary>Lays a home out as a person would: a sensor to a line, and defaults left out.</summary>
internal static class HomeWriter
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <param name="home">The home.</param>
    /// <param name="folder">Files are named relative to this folder.</param>
    public static string Write(Home home, string? folder)
    {
        JsonObject root = Object(
            ("$schema", home.Schema),
            ("version", HomeFile.Version),
            ("home", home.Name),
            ("timezone", home.Zone.Id),
            ("broker", home.Broker is { } broker ? Broker(broker, folder) : null),
            ("receiver", home.Receiver == ReceiverModel.W800 ? null : HomeWords.Of(home.Receiver)),
            ("sensors", List(home.Sensors, Sensor)),
            ("line", home.Line is { } line ? Line(line) : null),
            ("led", home.LedOff is { } off ? Led(off.From, off.Until) : null),
            ("homeAssistant", home.HomeAssistant ? true : null),
            ("timeServer", home.TimeServer),
            ("paths", home.Paths.Count > 0 ? List(home.Paths, Route) : null),
            ("residents", home.Residents),
            ("log", Log(home.Log) is { Count: > 0 } log ? log : null),
            ("exclude", home.ExcludedDates.Count > 0 ? List(home.ExcludedDates, Period) : null));
        return Layout(root, "") + "\n";
    }

    private static JsonObject Broker(Broker broker, string? folder) => Object(
        ("url", BrokerUrl.Format(broker)),
        ("user", broker.User),
        ("ca", Relative(broker.CaFile, folder)),
        ("certificate", Relative(broker.CertificateFile, folder)),
        ("key", Relative(broker.KeyFile, folder)));

    private static JsonObject Log(ReadingOptions log) => Object(
        ("columns", log.Columns),
        ("timeFormat", log.TimeFormat),
        ("dateOrder", HomeWords.DateOrders.FirstOrDefault(word => word.Value == log.DateOrder).Key),
        ("encoding", log.Encoding),
        ("sheet", log.Sheet));

    private static string? Relative(string? file, string? folder) =>
        file is null || folder is null ? file : Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/');

    private static JsonObject Sensor(Sensor sensor) => Object(
        ("id", sensor.Id),
        ("address", sensor.Address),
        ("pin", sensor.Pin),
        ("activeLow", sensor.ActiveLow ? true : null),
        ("room", sensor.Room),
        ("kind", sensor.Kind == SensorKind.Motion ? null : HomeWords.Of(sensor.Kind)));

    private static JsonObject Line(SensorLine line) => Object(
        ("sensors", List(line.Sensors, id => id)),
        ("positionsCm", List(line.PositionsCm, cm => cm)),
        ("model", line.Model is { } model ? Model(model) : null));

    private static JsonObject Model(LineModel model) =>
        Object(("rho", model.Rho), ("forward", Direction(model.Forward)), ("return", Direction(model.Return)));

    private static JsonObject Direction(DirectionModel model) =>
        Object(("gapsMs", List(model.GapsMs, ms => ms)), ("cMmS", model.CMmS));

    private static JsonNode Led(LocalTime from, LocalTime until) => from == until
        ? JsonValue.Create(false)
        : Object(
            ("offFrom", from.ToString("HH:mm", CultureInfo.InvariantCulture)),
            ("offUntil", until.ToString("HH:mm", CultureInfo.InvariantCulture)));

    private static JsonObject Route(WalkingPath path) =>
        Object(("name", path.Name), ("sensors", List(path.Sensors, id => id)), ("lengthCm", path.LengthCm));

    private static JsonObject Period(DateInterval dates) =>
        Object(("from", LocalDatePattern.Iso.Format(dates.Start)), ("to", LocalDatePattern.Iso.Format(dates.End)));

    private static JsonObject Object(params (string Key, JsonNode? Value)[] members) =>
        new(members.Where(member => member.Value is not null).Select(member => KeyValuePair.Create(member.Key, member.Value)));

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    private static string Layout(JsonNode node, string indent)
    {
        string inner = indent + "  ";
        switch (node)
        {
            case JsonArray list:
                IEnumerable<string> items = list.Select(item => Layout(item!, inner));
                return list.Any(item => item is JsonObject) ? $"[{Lines(items, indent)}]" : $"[{string.Join(", ", items)}]";
            case JsonObject map:
                IEnumerable<string> members = map.Select(member => $"\"{member.Key}\": {Layout(member.Value!, inner)}");
                bool spread = indent == "" || map.ContainsKey("positionsCm") || map.Any(member => member.Value is JsonObject);
                return spread ? $"{{{Lines(members, indent)}}}" : $"{{ {string.Join(", ", members)} }}";
            default:
                return node.ToJsonString(Readable);
        }
    }

    private static string Lines(IEnumerable<string> parts, string indent) =>
        $"\n{indent}  {string.Join($",\n{indent}  ", parts)}\n{indent}";
}
