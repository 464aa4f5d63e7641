using System;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Settings;

/// <summary>Keeps the settings that an installer wrote, and those sent from afar. The later of the two is in force.</summary>
internal sealed class SettingsStore(GuardedFlash flash)
{
    public const string InstalledFile = "settings.txt";

    private const int ChecksumBytes = 4;

    private readonly AlternatingFile _remote = new(flash, "gg-c1-", GatewaySettings.MaxBytes + ChecksumBytes);

    /// <summary>Stored with remote settings. When it no longer matches, an installer has been here since.</summary>
    private int _installedChecksum;

    public GuardedFlash Flash => flash;

    public GatewaySettings Load()
    {
        byte[]? text = flash.ReadAll(InstalledFile, GatewaySettings.MaxBytes);
        string? error = "the file is missing, unreadable or over 4096 bytes";
        GatewaySettings? installed = text == null ? null : SettingsParser.Parse(text, out error);
        _installedChecksum = text == null ? 0 : Crc32.Extend(0, text, 0, text.Length);

        byte[]? stored = _remote.Load();
        if (stored != null && stored.Length > ChecksumBytes)
        {
            if (installed == null || (int)Bytes.Get(stored, 0, ChecksumBytes) == _installedChecksum)
            {
                installed = SettingsParser.Parse(Bytes.Slice(stored, ChecksumBytes, stored.Length), out _) ?? installed;
            }
            else
            {
                // Left in place, they would come back to life if the earlier installed file were ever written again.
                _remote.Save(stored, 0);
            }
        }

        return installed ?? throw new SettingsException(InstalledFile + ": " + error);
    }

    public bool SaveRemote(GatewaySettings settings)
    {
        var stored = new byte[ChecksumBytes + settings.Text.Length];
        Bytes.Put(stored, 0, _installedChecksum, ChecksumBytes);
        Array.Copy(settings.Text, 0, stored, ChecksumBytes, settings.Text.Length);
        return _remote.Save(stored, stored.Length);
    }
}

/// <summary>The flash holds no settings that the gateway can start with.</summary>
internal sealed class SettingsException(string message) : Exception(message);
