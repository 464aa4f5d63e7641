using System;
using System.IO;

namespace GatewayFirmware.Esp32;

/// <summary>The files of the littlefs partition, for the application and for the loader.</summary>
internal static class FlashFiles
{
    public const string Root = "I:\\";

    /// <summary>
    /// The caller must dispose of the stream. The library leaves even a closed one to its finalizer, which runs only when the other
    /// threads rest, so a long run of reads or appends would fill a small heap.
    /// </summary>
    public static FileStream Open(string name, FileMode mode, FileAccess access)
    {
        var file = new FileStream(Root + name, mode, access);
#pragma warning disable CA1816 // The library's Dispose should make this call, and does not.
        GC.SuppressFinalize(file);
#pragma warning restore CA1816
        return file;
    }

    /// <summary>-1 for a missing file. FileInfo would spare opening it, but its native half corrupted the heap on the interpreter.</summary>
    public static int Length(string name)
    {
        if (!Exists(name))
        {
            return -1;
        }

        using FileStream file = Open(name, FileMode.Open, FileAccess.Read);
        return (int)file.Length;
    }

    public static byte[] ReadAll(string name) => File.ReadAllBytes(Root + name);

    /// <summary>Flush does not reach the flash on this firmware. Only closing does, and Dispose would hide a failure of that.</summary>
    public static void Append(string name, byte[] buffer, int count)
    {
        using FileStream file = Open(name, FileMode.Append, FileAccess.Write);
        file.Write(buffer, 0, count);
        file.Close();
    }

    public static void Delete(string name) => File.Delete(Root + name);

    /// <summary>File.Exists would answer no when memory runs out.</summary>
    public static bool Exists(string name)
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
