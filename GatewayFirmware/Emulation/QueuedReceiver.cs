using System;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Emulation;

/// <summary>A serial port that holds one read.</summary>
internal sealed class QueuedReceiver : IReceiver
{
    private byte[] _bytes = new byte[0];
    private int _taken;

    public long ReadAtUs { get; private set; }

    /// <summary>Every read throws, as with a bug in the adapter.</summary>
    public bool Throws { get; set; }

    public void Put(byte[] bytes, long atUs)
    {
        _bytes = bytes;
        _taken = 0;
        ReadAtUs = atUs;
    }

    public int Read(byte[] buffer)
    {
        if (Throws)
        {
            throw new InvalidOperationException("The port is broken.");
        }

        int count = Integers.Min(buffer.Length, _bytes.Length - _taken);
        if (count > 0)
        {
            Array.Copy(_bytes, _taken, buffer, 0, count);
            _taken += count;
        }

        return count;
    }
}
