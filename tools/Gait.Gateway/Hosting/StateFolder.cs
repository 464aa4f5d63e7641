using System.Security.Cryptography;
using Gait.Model;
using Gait.Model.Homes;
using GatewayFirmware.Settings;

namespace Gait.Gateway.Hosting;

/// <summary>A virtual board's flash, held by one process at a time. The system lets go of it however the process ends.</summary>
internal sealed class StateFolder : IDisposable
{
    private const string LockFile = "gait.lock";

    /// <summary>Keeps room on the disk for what waits in memory when the gateway stops.</summary>
    private const string ReserveFile = "gait.reserve";

    private const int ReserveBytes = 64 * 1024;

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
            Reserve();
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public FileFlash Flash { get; }

    /// <summary>Call it just before the gateway stops.</summary>
    public void ReleaseReserve()
    {
        try
        {
            Flash.Delete(ReserveFile);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The gateway will find that it cannot write either, and count what that costs.
        }
    }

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

    private void Reserve()
    {
        try
        {
            if (Flash.Length(ReserveFile) < 0)
            {
                // Random, because a file system that compresses would keep no room for zeros.
                Flash.Append(ReserveFile, RandomNumberGenerator.GetBytes(ReserveBytes), ReserveBytes);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // What little room there is should go to walks.
            ReleaseReserve();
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

            // The firmware would begin a new journal, and the old home's could not be resent any more.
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
