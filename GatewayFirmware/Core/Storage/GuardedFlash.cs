using System;
using GatewayFirmware.Ports;
using GatewayFirmware.Time;

namespace GatewayFirmware.Storage;

/// <summary>
/// The flash, with failures as results and with every call timed, since a file operation stops all threads. Lack of memory
/// is no failure of the flash, and is thrown on: a file that it hid must not be taken for a lost one.
/// </summary>
internal sealed class GuardedFlash(IFlash flash, StallMonitor stalls)
{
    public const int Missing = -1;
    public const int Failed = -2;

    public long Errors;

    public long LastErrorMs = Millis.LongAgo;

    public int QuotaBytes => flash.QuotaBytes;

    /// <summary>This throws: a flash that cannot be listed must not be taken for a blank one.</summary>
    public string[] List() => flash.List();

    public int Length(string name)
    {
        try
        {
            return flash.Length(name);
        }
        catch (Exception exception)
        {
            return Fail(exception);
        }
    }

    /// <summary>The number of bytes read, or <see cref="Failed"/>.</summary>
    public int Read(string name, int position, byte[] buffer, int count)
    {
        long startMs = stalls.NowMs;
        try
        {
            count = flash.Read(name, position, buffer, count);
        }
        catch (Exception exception)
        {
            count = Fail(exception);
        }

        stalls.SinceFlashWork(startMs);
        return count;
    }

    /// <summary>A whole small file, or null.</summary>
    public byte[]? ReadAll(string name, int maxBytes)
    {
        int length = Length(name);
        if (length <= 0 || length > maxBytes)
        {
            return null;
        }

        var bytes = new byte[length];
        return Read(name, 0, bytes, length) == length ? bytes : null;
    }

    public bool Append(string name, byte[] buffer, int count) => Change(name, buffer, count);

    public bool Delete(string name) => Change(name, null, 0);

    private bool Change(string name, byte[]? appended, int count)
    {
        long startMs = stalls.NowMs;
        try
        {
            if (appended == null)
            {
                flash.Delete(name);
            }
            else
            {
                flash.Append(name, appended, count);
            }
        }
        catch (Exception exception)
        {
            count = Fail(exception);
        }

        stalls.SinceFlashWork(startMs);
        return count != Failed;
    }

    private int Fail(Exception exception)
    {
        if (exception is OutOfMemoryException)
        {
            throw exception;
        }

        Errors++;
        LastErrorMs = stalls.NowMs;
        return Failed;
    }
}
