using System.Collections.Concurrent;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>Holds stamped reads from any thread until the firmware takes them.</summary>
internal sealed class QueuedReceiver : IReceiver
{
    private readonly ConcurrentQueue<(long AtUs, byte[] Bytes)> _waiting = new();
    private ReadOnlyMemory<byte> _rest;

    public long ReadAtUs { get; private set; }

    public void Add(long atUs, byte[] bytes) => _waiting.Enqueue((atUs, bytes));

    public int Read(byte[] buffer)
    {
        while (_rest.IsEmpty && _waiting.TryDequeue(out (long AtUs, byte[] Bytes) next))
        {
            (ReadAtUs, _rest) = next;
        }

        int count = Math.Min(_rest.Length, buffer.Length);
        _rest[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }
}
