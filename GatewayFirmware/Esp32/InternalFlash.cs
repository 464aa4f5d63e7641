using System.IO;
using System.Text;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>The littlefs partition. It reports no free space, so the quota comes from the board's profile.</summary>
internal sealed class InternalFlash(int quotaBytes) : IFlash
{
    private const string Root = "I:\\";

    public int QuotaBytes => quotaBytes;

    /// <summary>A whole text file, or null when it does not exist.</summary>
    public static string? ReadText(string name)
    {
        if (!Exists(name))
        {
            return null;
        }

        byte[] bytes = File.ReadAllBytes(Root + name);
        return Encoding.UTF8.GetString(bytes, 0, bytes.Length);
    }

    public string[] List()
    {
        string[] names = Directory.GetFiles(Root);
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = Path.GetFileName(names[i]);
        }

        return names;
    }

    /// <summary>FileInfo would spare opening the file, but its native half corrupted the heap on the interpreter.</summary>
    public int Length(string name)
    {
        if (!Exists(name))
        {
            return -1;
        }

        using var file = new FileStream(Root + name, FileMode.Open, FileAccess.Read);
        return (int)file.Length;
    }

    public int Read(string name, int position, byte[] buffer, int count)
    {
        using var file = new FileStream(Root + name, FileMode.Open, FileAccess.Read);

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

    /// <summary>Flush does not reach the flash on this firmware. Only closing does, and Dispose would hide a failure of that.</summary>
    public void Append(string name, byte[] buffer, int count)
    {
        using var file = new FileStream(Root + name, FileMode.Append, FileAccess.Write);
        file.Write(buffer, 0, count);
        file.Close();
    }

    public void Delete(string name) => File.Delete(Root + name);

    /// <summary>File.Exists would answer no when memory runs out.</summary>
    private static bool Exists(string name)
    {
        try
        {
            File.GetAttributes(Root + name);
            return true;
        }
        catch (IOException e)
        {
            if (e.ErrorCode != IOException.IOExceptionErrorCode.FileNotFound)
            {
                throw;
            }

            return false;
        }
    }
}
