using System.Text;
using System.Text.Json;
using Gait.Model.Text;

namespace Gait.Model.Homes;

/// <summary>Reads one kind of JSON file as people save it, with comments and trailing commas, and explains what is wrong with it.</summary>
/// <param name="kind">What the file should be, such as "a home file".</param>
/// <param name="howToMake">A sentence that says where such a file comes from.</param>
internal sealed class JsonFile(string kind, string howToMake)
{
    public const int MaxChars = 1_000_000;

    private static readonly JsonDocumentOptions AsPeopleWrite = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public T Load<T>(string path, Func<JsonField, T> read)
    {
        using TextReader reader = TextFile.Open(path);
        var text = new StringBuilder();
        while (reader.ReadLine() is { } line)
        {
            if (text.Append(line).Append('\n').Length > MaxChars)
            {
                throw new BadInputException($"{path} is not {kind}: it is longer than {MaxChars} characters.");
            }
        }

        return Parse(text.ToString(), path, read);
    }

    public T Parse<T>(string json, string path, Func<JsonField, T> read)
    {
        if (string.IsNullOrWhiteSpace(json))
        {
            throw new BadInputException($"{path} is empty, and should be {kind}. {howToMake}");
        }

        if (json.AsSpan().IndexOfAny('\uFFFD', '\0') is >= 0 and var undecoded)
        {
            int line = json.AsSpan(0, undecoded).Count('\n') + 1;
            throw new BadInputException(
                $"{path}, line {line}: a character is not UTF-8, and its code page is unknown. Save it as UTF-8.");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(json, AsPeopleWrite);
            return read(new JsonField(path, "", document.RootElement));
        }
        catch (JsonException e)
        {
            throw new BadInputException(SyntaxError(json, path, e), e);
        }
        catch (InvalidOperationException e) when (e.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            throw new BadInputException($"{path}: a \\u escape gives half of a character. Type the character itself.", e);
        }
    }

    // The line itself is not repeated: it might hold a password that was put there by mistake.
    private string SyntaxError(string json, string path, JsonException error)
    {
        int index = (int)(error.LineNumber ?? 0);
        string line = json.Split('\n').ElementAtOrDefault(index) ?? "";
        string cure = line switch
        {
            _ when line.AsSpan().ContainsAny("“”„") || line.TrimStart().StartsWith('\'') => "Use straight double quotes.",
            _ when line.Contains('\u00A0') => "It has a no-break space: retype the spaces.",
            _ when line.Contains('\\') => "Write a backslash twice, or use / in file names.",
            _ when line.TrimStart().StartsWith('#') => "Start a comment with //.",
            _ when !json.Contains('{') => $"This is not {kind}. {howToMake}",
            _ => "Look for a missing comma, quote or bracket there or on the line before.",
        };
        return $"{path}, line {index + 1}, column {error.BytePositionInLine + 1}: not valid JSON. {cure}";
    }
}
