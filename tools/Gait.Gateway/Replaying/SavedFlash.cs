using GatewayFirmware.Emulation;
using GatewayFirmware.Settings;

namespace Gait.Gateway.Replaying;

/// <summary>All that the firmware has written to a board's flash, as one block of bytes. It knows nothing of what the files hold.</summary>
internal static class SavedFlash
{
    public static byte[] Of(EmulatedFlash flash)
    {
        using var saved = new MemoryStream();
        using var writer = new BinaryWriter(saved);
        foreach (string name in flash.List().Where(name => name != SettingsStore.InstalledFile).Order(StringComparer.Ordinal))
        {
            EmulatedFile file = flash.Find(name)!;
            writer.Write(name);
            writer.Write(file.Length);
            writer.Write(file.Data, 0, file.Length);
        }

        return saved.ToArray();
    }

    public static void Restore(byte[] saved, EmulatedFlash flash)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        while (reader.BaseStream.Position < saved.Length)
        {
            flash.Install(reader.ReadString(), reader.ReadBytes(reader.ReadInt32()));
        }
    }
}
