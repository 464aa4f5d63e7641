using Gait.Model;

namespace Gait.Cli;

/// <summary>Checks a file that a command is to write, before the long work starts.</summary>
internal static class OutputFile
{
    /// <summary>A SQLite database is also the two files beside it.</summary>
    private static readonly string[] Endings = ["", "-wal", "-shm"];

    /// <summary>Returns the path, unless it cannot be written or would overwrite one of the command's inputs.</summary>
    public static string Checked(string option, string path, IEnumerable<string?> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new BadInputException($"{option} needs the name of a file, and \"{path}\" is empty or a folder.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new BadInputException($"{path}: its folder does not exist. Create it first.");
        }

        // Windows, macOS and most memory sticks take names that differ only in case for one file.
        IEnumerable<string> taken = inputs.Where(File.Exists).SelectMany(input => Endings.Select(end => PrivateFile.Resolve(input!) + end));
        return taken.Contains(PrivateFile.Resolve(path), StringComparer.OrdinalIgnoreCase)
            ? throw new BadInputException($"{path} is an input of this command, and would be overwritten. Give {option} another name.")
            : path;
    }
}
