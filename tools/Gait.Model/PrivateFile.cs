namespace Gait.Model;

/// <summary>
/// Writes files that only their owner may read, from the moment they are made. On Windows a file takes its folder's rights.
/// </summary>
internal static class PrivateFile
{
    private const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>A file that exists keeps its mode.</summary>
    public static FileStream Open(string path, FileMode mode, FileShare share = FileShare.Read, FileOptions more = FileOptions.None)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = share, Options = more };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = Owner;
        }

        return new FileStream(path, options);
    }

    /// <summary>Writes UTF-8 text in place of the file. A failure leaves neither half a file nor a spoiled earlier one.</summary>
    public static void Replace(string path, Action<TextWriter> write)
    {
        if (IsDevice(path))
        {
            using var device = new StreamWriter(Open(path, FileMode.Create, FileShare.ReadWrite));
            write(device);
            return;
        }

        string target = Resolve(path);
        string draft = $"{target}.{Path.GetRandomFileName()}.part";
        try
        {
            using (var writer = new StreamWriter(Open(draft, FileMode.CreateNew)))
            {
                write(writer);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Takes away everyone else's access to a file, if it exists. Only its owner can, so another's file stays as it is.</summary>
    public static void Restrict(string path)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(path) && !IsDevice(path))
            {
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) & Owner);
            }
        }
        catch (UnauthorizedAccessException)
        {
            // Its owner has chosen to share it with this account, or the file system has no modes.
        }
    }

    /// <summary>The full path, with every symbolic link along it followed.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is not null)
        {
            return Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }

        return file.DirectoryName is { } folder ? Path.Combine(Resolve(folder), file.Name) : file.FullName;
    }

    // Such as /dev/stdout, or a shell's /dev/fd/63. /dev/shm holds plain files.
    private static bool IsDevice(string path) => Path.GetFullPath(path).Split('/') is ["", "dev", not "shm", ..];
}
