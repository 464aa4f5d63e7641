namespace Gait.Model.Homes;

/// <summary>Loads and saves home files. docs/home-file.md describes them.</summary>
internal static class HomeFile
{
    public const int Version = 1;

    private static readonly JsonFile Json = new("a home file", "`gait init` writes one.");

    public static Home Load(string path) => Json.Load(path, root => HomeReader.Read(root, FolderOf(path)));

    /// <param name="json">A home file's content.</param>
    /// <param name="path">Its name in messages. Relative file names in it start from this file's folder.</param>
    public static Home Parse(string json, string path) => Json.Parse(json, path, root => HomeReader.Read(root, FolderOf(path)));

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
}
