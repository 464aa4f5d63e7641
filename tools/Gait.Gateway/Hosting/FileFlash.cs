using Gait.Model;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>A folder as the firmware's flash. Every change has reached the disk when its call returns.</summary>
internal sealed class FileFlash(string folder) : IFlash
{
    public int QuotaBytes => 4 * 1024 * 1024;

    public string[] List() => [.. new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name)];

    public int Length(string name) => new FileInfo(PathOf(name)) is { Exists: true } file ? checked((int)file.Length) : -1;

    public int Read(string name, int position, byte[] buffer, int count)
    {
        using var file = new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        file.Position = position;
        return file.ReadAtLeast(buffer.AsSpan(0, count), count, throwOnEndOfStream: false);
    }

    public void Append(string name, byte[] buffer, int count)
    {
        // Shared, so that a backup that reads the folder does not make a write fail.
        // Private, since settings sent from afar can hold a password, and the journal tells when a home is empty.
        using FileStream file = PrivateFile.Open(PathOf(name), FileMode.Append, FileShare.ReadWrite);
        bool created = file.Position == 0;
        file.Write(buffer, 0, count);
        file.Flush(flushToDisk: true);
        if (created)
        {
            FolderSync.Flush(folder);
        }
    }

    public void Delete(string name)
    {
        if (File.Exists(PathOf(name)))
        {
            File.Delete(PathOf(name));
            FolderSync.Flush(folder);
        }
    }

    /// <summary>Gives a file new content, all at once.</summary>
    public void Replace(string name, byte[] content)
    {
        string draft = $"{name}.new";
        Delete(draft);
        Append(draft, content, content.Length);
        File.Move(PathOf(draft), PathOf(name), overwrite: true);
        FolderSync.Flush(folder);
    }

    private string PathOf(string name) => Path.Combine(folder, name);
}
