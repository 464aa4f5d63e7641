using System.Text.Json;

namespace Gait.Model.Messages;

/// <summary>One value of a payload. A value of the wrong kind is refused by its name; a missing one counts as null.</summary>
internal readonly struct Field(JsonElement value, string name)
{
    private const int LongestText = 256;

    public bool IsNull => value.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined;

    /// <summary>A member of this object. All members of a null are null.</summary>
    public Field this[string key]
    {
        get
        {
            JsonElement member = default;
            if (!IsNull)
            {
                _ = Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out member);
            }

            return new Field(member, name.Length == 0 ? key : $"{name}.{key}");
        }
    }

    public long Whole(long least = 0, long most = long.MaxValue)
    {
        if (value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long number) && number >= least && number <= most)
        {
            return number;
        }

        throw Refuse(most == long.MaxValue ? $"a whole number, {least} or more" : $"a whole number from {least} to {most}");
    }

    public long? WholeOrNull(long least = 0, long most = long.MaxValue) => IsNull ? null : Whole(least, most);

    /// <summary>A name or a word: short, and safe to store and to print.</summary>
    public string Text() => Checked(Expect(JsonValueKind.String, "text").GetString()!);

    public string? TextOrNull() => IsNull ? null : Text();

    /// <summary>Text for people, which may quote anything. Control characters become spaces.</summary>
    public string Prose() =>
        IsNull ? "" : string.Concat(Expect(JsonValueKind.String, "text").GetString()!.Select(c => char.IsControl(c) ? ' ' : c));

    public bool Truth() =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : throw Refuse("true or false");

    public Field[] Items(int least = 0, int most = int.MaxValue)
    {
        int count = Expect(JsonValueKind.Array, "a list").GetArrayLength();
        if (count < least || count > most)
        {
            throw Refuse(least == most ? $"a list of {least}" : $"a list of {least} or more");
        }

        var items = new Field[count];
        int next = 0;
        foreach (JsonElement item in value.EnumerateArray())
        {
            items[next++] = new Field(item, name);
        }

        return items;
    }

    /// <summary>This object's members, by name.</summary>
    public Dictionary<string, T> Members<T>(Func<Field, T> read)
    {
        (Field self, string prefix) = (this, name);
        return IsNull
            ? []
            : Expect(JsonValueKind.Object, "an object").EnumerateObject()
                .ToDictionary(member => self.Checked(member.Name), member => read(new Field(member.Value, $"{prefix}.{member.Name}")));
    }

    /// <summary>Refuses a missing value, where an explicit null has a meaning of its own.</summary>
    public Field Present() => value.ValueKind == JsonValueKind.Undefined ? throw Refuse("given, if only as null") : this;

    public BadInputException Refuse(string wanted) =>
        new(value.ValueKind == JsonValueKind.Undefined ? $"`{name}` is missing: it must be {wanted}." : $"`{name}` must be {wanted}.");

    private string Checked(string text) => text.Length is 0 or > LongestText || text.Any(char.IsControl)
        ? throw Refuse($"text of 1 to {LongestText} characters, without control characters")
        : text;

    private JsonElement Expect(JsonValueKind kind, string wanted) => value.ValueKind == kind ? value : throw Refuse(wanted);
}
