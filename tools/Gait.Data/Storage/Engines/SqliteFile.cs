using System.Runtime.InteropServices;
using Gait.Model;
using Microsoft.Data.Sqlite;

namespace Gait.Data.Storage.Engines;

/// <summary>A SQLite database as the file system sees it. SQLite itself goes on writing to a file that has been replaced.</summary>
internal sealed class SqliteFile(string path)
{
    private const int HasMovedControl = 20;

    private readonly string _path = PrivateFile.Resolve(path);
    private (DateTime, long)? _file;
    private (DateTime, long Length)? _log;

    /// <summary>Whether anything has written to the file since <see cref="Note"/>. Another program's checkpoint counts too.</summary>
    public bool HasChanged => _file is not null && StampOf(_path) != _file;

    public bool HasLog => StampOf(LogPath)?.Length > 0;

    private string LogPath => $"{_path}-wal";

    public static void CheckPath(string path, bool create)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains("://", StringComparison.Ordinal))
        {
            throw new BadInputException("--db takes the path of a SQLite file or a postgres:// URL.");
        }

        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path} is a folder. --db takes a file, such as {Path.Combine(path, "gait.db")}.");
        }

        if (!create && !File.Exists(path))
        {
            throw new BadInputException($"There is no database {path}. `gait collect` or `gait import` makes one.");
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && !Directory.Exists(folder))
        {
            throw new BadInputException($"The database {path} cannot be made: the folder {folder} does not exist.");
        }
    }

    /// <summary>The walks show when each home is empty. SQLite gives its other files the mode of this one.</summary>
    public static void CreatePrivately(string path)
    {
        if (OperatingSystem.IsWindows() || File.Exists(PrivateFile.Resolve(path)))
        {
            return;
        }

        try
        {
            PrivateFile.Open(PrivateFile.Resolve(path), FileMode.CreateNew).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Another process was first, or SQLite is about to fail as well and say why.
        }
    }

    /// <summary>Whether the path has stopped naming the file that is open. Windows lets nobody move an open file.</summary>
    public static bool HasMoved(SqliteConnection connection)
    {
        int moved = 0;
        return FileControl(connection.Handle!.DangerousGetHandle(), IntPtr.Zero, HasMovedControl, ref moved) == 0 && moved != 0;
    }

    public void MakePrivate() => Array.ForEach([_path, LogPath, $"{_path}-shm"], PrivateFile.Restrict);

    public void Note() => (_file, _log) = (StampOf(_path), StampOf(LogPath));

    /// <summary>Deletes the log of a file that has gone, unless it has been replaced along with it.</summary>
    public void DeleteOrphanedLog()
    {
        if (_log?.Length > 0 && StampOf(LogPath) == _log)
        {
            File.Delete(LogPath);
            File.Delete($"{_path}-shm");
        }
    }

    private static (DateTime, long Length)? StampOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : null;

    // The provider does not offer this call.
    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.AssemblyDirectory | DllImportSearchPath.SafeDirectories)]
    private static extern int FileControl(IntPtr database, IntPtr schema, int operation, ref int value);
}
