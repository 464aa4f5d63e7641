using Gait.Formats;
using Gait.Formats.Homes;
using GatewayFirmware.Settings;

namespace Gait.Desktop.Hosting;

/// <summary>A virtual board's flash, held by one process at a time. The system lets go of it however the process ends.</summary>
internal sealed class StateFolder : IDisposable
{
    private const string LockFile = "gait.lock";

    private readonly FileStream _lock;

    /// <summary>Takes the folder, making it if need be, and installs the home's settings in it, without a password.</summary>
    public StateFolder(string path, Home home)
    {
        byte[] settings = DeviceSettings.Encode(home);
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
        {
            throw new BadInputException($"\"{path}\" cannot be the state folder. Name a folder, new or from an earlier run.");
        }

        Directory.CreateDirectory(path);
        _lock = Lock(path);
        Flash = new FileFlash(path);
        try
        {
            Install(path, home.Name, settings);
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public FileFlash Flash { get; }

    public void Dispose() => _lock.Dispose();

    private static FileStream Lock(string path)
    {
        string file = Path.Combine(path, LockFile);
        try
        {
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException e) when (File.Exists(file))
        {
            throw new JobFailedException($"Another gait run is using the state folder {path}. Stop it, or name another folder.", e);
        }
    }

    private void Install(string path, string home, byte[] settings)
    {
        string file = Path.Combine(path, SettingsStore.InstalledFile);
        if (File.Exists(file))
        {
            byte[] installed = File.ReadAllBytes(file);
            if (installed.AsSpan().SequenceEqual(settings))
            {
                return;
            }

            // Walks in the journal carry no home's name, so they would be published as the new home's.
            string? owner = SettingsParser.Parse(installed, out _)?.Home;
            if (owner is not null && owner != home)
            {
                throw new BadInputException($"The state folder {path} belongs to the home {owner}. Give {home} a folder of its own.");
            }

            if (owner is null && !Directory.EnumerateFiles(path, "gg-*").Any())
            {
                throw new BadInputException($"{file} is not a gateway's, and would be overwritten. Name an empty state folder.");
            }
        }

        Flash.Replace(SettingsStore.InstalledFile, settings);
    }
}
