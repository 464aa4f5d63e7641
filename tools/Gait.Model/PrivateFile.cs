namespace Gait.Model;

/// <summary>Opens files for writing so that, from the moment they are created, only their owner may read them.</summary>
internal static class PrivateFile
{
    /// <summary>On Windows a file takes its folder's permissions.</summary>
    public static FileStream Open(string path, FileMode mode, FileShare share = FileShare.Read)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = share };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(path, options);
    }
}
