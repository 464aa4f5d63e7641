using System.IO;
using System.Text;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>The littlefs partition. It reports no free space, so the quota comes from the board's profile.</summary>
internal sealed class InternalFlash(int quotaBytes) : IFlash
{
    public int QuotaBytes => quotaBytes;

    /// <summary>A whole text file, or null when it does not exist.</summary>
    public static string? ReadText(string name)
    {
        if (!FlashFiles.Exists(name))
        {
            return null;
        }

        byte[] bytes = FlashFiles.ReadAll(name);
        return Encoding.UTF8.GetString(bytes, 0, bytes.Length);
    }

    public string[] List()
    {
        string[] names = Directory.GetFiles(FlashFiles.Root);
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = Path.GetFileName(names[i]);
        }

        return names;
    }

    public int Length(string name) => FlashFiles.Length(name);

    public int Read(string name, int position, byte[] buffer, int count)
    {
        using FileStream file = FlashFiles.Open(name, FileMode.Open, FileAccess.Read);

        // Asking for no more than is there keeps clear of how the driver treats the end of a file.
        int left = (int)file.Length - position;
        int wanted = count < left ? count : left;
        int total = 0;
        if (wanted > 0)
        {
            file.Position = position;
        }

        while (total < wanted)
        {
            int read = file.Read(buffer, total, wanted - total);
            if (read <= 0)
            {
                throw new IOException("Short read of " + name);
            }

            total += read;
        }

        return total;
    }

    public void Append(string name, byte[] buffer, int count) => FlashFiles.Append(name, buffer, count);

    public void Delete(string name) => FlashFiles.Delete(name);
}
