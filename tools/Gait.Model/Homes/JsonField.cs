using System.Globalization;
using System.Text.Json;
using Gait.Model.Text;

namespace Gait.Model.Homes;

/// <summary>A JSON value that knows its file and its place there, so that every complaint names the field and the value.</summary>
internal sealed class JsonField(string source, string place, JsonElement value)
{
    public JsonValueKind Kind => value.ValueKind;

    public string Place => place;

    /// <summary>The member with this key, in any case. Null where it is absent or null.</summary>
    public JsonField? this[string key] => Members()
        .Where(member => member.Value.ValueKind != JsonValueKind.Null && Same(member.Name, key))
        .Select(member => new JsonField(source, PlaceOf(key), member.Value))
        .FirstOrDefault();

    public JsonField Required(string key, string example) =>
        this[key] ?? throw new BadInputException($"{source}: {PlaceOf(key)} is missing. Add it, as in \"{key}\": {example}.");

    /// <summary>Refuses any other key, and any key given twice.</summary>
    public JsonField WithKeys(params string[] keys)
    {
        var seen = new HashSet<string>();
        foreach (string name in Members().Select(member => member.Name))
        {
            string where = place == "" ? "" : $" in {place}";
            string key = keys.FirstOrDefault(key => Same(name, key))
                ?? throw new BadInputException($"{source}: unknown key {Excerpt.Of(name)}{where}. {Advice(name, keys)}");
            if (!seen.Add(key))
            {
                throw new BadInputException($"{source}: the key \"{key}\" is given twice{where}. Remove one.");
            }
        }

        return this;
    }

    public JsonField[] Items() => Kind == JsonValueKind.Array
        ? [.. value.EnumerateArray().Select((item, index) => new JsonField(source, $"{place}[{index}]", item))]
        : throw Wrong("must be a list in [ ].");

    public JsonField[] Items(int count) =>
        Items() is var items && items.Length == count ? items : throw Wrong($"must list {count} values, not {items.Length}.");

    /// <summary>Trimmed text of one line, never empty.</summary>
    public string Text()
    {
        string text = Kind == JsonValueKind.String ? value.GetString()!.Trim() : throw Wrong("must be text in quotes.");
        return text == "" ? throw Wrong("must not be empty.")
            : text.Any(char.IsControl) ? throw Wrong("must not hold tabs, line ends or other control characters.")
            : text;
    }

    /// <summary>Text that is only shown to people. It may be empty, and control characters become spaces.</summary>
    public string Prose() => Kind == JsonValueKind.String
        ? string.Concat(value.GetString()!.Select(c => char.IsControl(c) ? ' ' : c))
        : throw Wrong("must be text in quotes.");

    public bool Flag() =>
        Kind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : throw Wrong("must be true or false.");

    public double Number(double least, double most)
    {
        if (Kind != JsonValueKind.Number)
        {
            throw Wrong("must be a number, without quotes or a unit.");
        }

        return value.TryGetDouble(out double number) && number >= least && number <= most
            ? number
            : throw Wrong(string.Create(CultureInfo.InvariantCulture, $"must be from {least} to {most}."));
    }

    public int Whole(int least, int most) =>
        Number(least, most) is var number && double.IsInteger(number) ? (int)number : throw Wrong("must be a whole number.");

    public T Choice<T>(IReadOnlyDictionary<string, T> choices) => choices.TryGetValue(Text().ToLowerInvariant(), out T? choice)
        ? choice
        : throw Wrong($"must be one of {string.Join(", ", choices.Keys)}.");

    /// <param name="complaint">Follows "which", and ends with the cure.</param>
    public BadInputException Wrong(string complaint)
    {
        string shown = Kind == JsonValueKind.String
            ? Excerpt.Of(value.GetString())
            : Excerpt.Of(string.Join(' ', value.GetRawText().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))[1..^1];
        return new BadInputException($"{source}: {(place == "" ? "the content" : place)} is {shown}, which {complaint}");
    }

    /// <summary>For a complaint that must not, or need not, repeat the value.</summary>
    public BadInputException Refused(string message) => new($"{source}: {place}: {message}");

    private static bool Same(string name, string key) => name.Trim().Equals(key, StringComparison.OrdinalIgnoreCase);

    private static string Advice(string name, string[] keys)
    {
        if (name.Contains("pass", StringComparison.OrdinalIgnoreCase))
        {
            return "Passwords are never in this file: they come from a prompt or the environment.";
        }

        return Spelling.Nearest(name, keys) is { } meant ? $"Did you mean \"{meant}\"?" : $"The keys are {string.Join(", ", keys)}.";
    }

    private string PlaceOf(string key) => place == "" ? key : $"{place}.{key}";

    private JsonElement.ObjectEnumerator Members() =>
        Kind == JsonValueKind.Object ? value.EnumerateObject() : throw Wrong("must be an object in { }.");
}
