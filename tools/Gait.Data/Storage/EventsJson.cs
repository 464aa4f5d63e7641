using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Gait.Model.Records;

namespace Gait.Data.Storage;

/// <summary>A batch's firings as the events topic has them: [[ms after the batch's time, sensor, state], ...].</summary>
internal sealed class EventsJson
{
    private readonly HashSet<string> _sensors = new(StringComparer.Ordinal);
    private char[] _name = new char[64];

    public static string Format(IEnumerable<Firing> firings, long startMs)
    {
        var json = new StringBuilder("[");
        foreach (Firing firing in firings)
        {
            string sensor = JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(firing.Sensor);
            json.Append(json.Length > 1 ? "," : "");
            json.Append(CultureInfo.InvariantCulture, $"[{firing.UtcMs - startMs},\"{sensor}\",{(firing.Active ? 1 : 0)}]");
        }

        return json.Append(']').ToString();
    }

    /// <summary>Appends to <paramref name="firings"/>. All that one instance reads shares one string for each sensor.</summary>
    public void Parse(string json, long startMs, List<Firing> firings)
    {
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(json));
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.StartArray)
        {
            reader.Read();
            long utcMs = startMs + reader.GetInt64();
            reader.Read();
            string sensor = Intern(ref reader);
            reader.Read();
            firings.Add(new Firing(utcMs, sensor, reader.GetInt32() != 0));
            reader.Read();
        }
    }

    private string Intern(ref Utf8JsonReader reader)
    {
        if (reader.ValueSpan.Length > _name.Length)
        {
            _name = new char[reader.ValueSpan.Length];
        }

        ReadOnlySpan<char> text = _name.AsSpan(0, reader.CopyString(_name));
        if (!_sensors.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? sensor))
        {
            sensor = text.ToString();
            _sensors.Add(sensor);
        }

        return sensor;
    }
}
