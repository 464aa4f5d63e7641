using System.Text;
using System.Text.Json;
using Gait.Model.Text;

namespace Gait.Model.Homes;

/// <summary>Loads and saves home files. docs/home-file.md describes them.</summary>
internal static class HomeFile
{
    public const int Version = 1;
    public const int MaxChars = 1_000_000;

    private static readonly JsonDocumentOptions AsPeopleWrite = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static Home Load(string path)
    {
        using TextReader reader = TextFile.Open(path);
        var text = new StringBuilder();
        while (reader.ReadLine() is { } line)
        {
            if (text.Append(line).Append('\n').Length > MaxChars)
            {
                throw new BadInputException($"{path} is not a home file: it is longer than {MaxChars} characters.");
            }
        }

        return Parse(text.ToString(), path);
    }

    /// <param name="json">A home file's content.</param>
    /// <param name="path">Its name in messages. Relative file names in it start from this file's folder.</param>
    public static Home Parse(string json, string path)
    {
        if (string.IsNullOrWhiteSpace(json))
        {
            throw new BadInputException($"{path} is empty. `gait init` writes a home file.");
        }

        if (json.IndexOf('\uFFFD') is >= 0 and var undecoded)
        {
            int line = json.AsSpan(0, undecoded).Count('\n') + 1;
            throw new BadInputException(
                $"{path}, line {line}: a character is not UTF-8, and its code page is unknown. Save it as UTF-8.");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(json, AsPeopleWrite);
            return HomeReader.Read(new JsonField(path, "", document.RootElement), FolderOf(path));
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

    /// <summary>Replaces the file in one step, and only with a home that <see cref="Load"/> accepts.</summary>
    public static void Save(Home home, string path)
    {
        string json = HomeWriter.Write(home, FolderOf(path));
        Parse(json, path);
        string target = File.Exists(path)
            ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path
            : path;
        string draft = $"{target}.{Environment.ProcessId}.tmp";
        try
        {
            File.WriteAllText(draft, json);
            File.Move(draft, target, overwrite: true);
        }
        catch (DirectoryNotFoundException e)
        {
            throw new BadInputException($"{path}: its folder does not exist. Create it first.", e);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Copies the file to the first free name of FILE.bak, FILE.bak2 and so on, and returns that name.</summary>
    public static string Backup(string path)
    {
        string copy = Enumerable.Range(1, int.MaxValue)
            .Select(n => n == 1 ? $"{path}.bak" : $"{path}.bak{n}")
            .First(name => !Path.Exists(name));
        File.Copy(path, copy);
        return copy;
    }

    public static string ToJson(Home home) => HomeWriter.Write(home, folder: null);

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? Path.GetFullPath(path);

    // The line itself is not repeated: it might hold a password that was put there by mistake.
    private static string SyntaxError(string json, string path, JsonException error)
    {
        int index = (int)(error.LineNumber ?? 0);
        string line = json.Split('\n').ElementAtOrDefault(index) ?? "";
        string cure = line switch
        {
            _ when line.AsSpan().ContainsAny("“”„") || line.TrimStart().StartsWith('\'') => "Use straight double quotes.",
            _ when line.Contains('\u00A0') => "It has a no-break space: retype the spaces.",
            _ when line.Contains('\\') => "Write a backslash twice, or use / in file names.",
            _ when line.TrimStart().StartsWith('#') => "Start a comment with //.",
            _ when !json.Contains('{') => "This is not a home file; `gait init` writes one.",
            _ => "Look for a missing comma, quote or bracket there or on the line before.",
        };
        return $"{path}, line {index + 1}, column {error.BytePositionInLine + 1}: not valid JSON. {cure}";
    }
}
