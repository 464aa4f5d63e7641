using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;

namespace Gait.Server.Collecting;

/// <summary>
/// MQTTnet's own TCP and TLS channel, read in blocks and with acknowledgements written together. Unbuffered, a message costs
/// four system calls, which is more than storing it does. One instance serves one connection.
/// </summary>
internal sealed class BufferedChannel(MqttClientOptions options) : IMqttChannel, IMqttClientAdapterFactory
{
    private const int PubAckType = 4;

    private readonly MqttTcpChannel _socket = new(options);
    private readonly byte[] _received = new byte[64 * 1024];
    private readonly ArrayBufferWriter<byte> _held = new();
    private readonly SemaphoreSlim _writing = new(1);
    private int _next;
    private int _end;

    public X509Certificate2 ClientCertificate => _socket.ClientCertificate;

    public EndPoint RemoteEndPoint => _socket.RemoteEndPoint;

    public EndPoint LocalEndPoint => _socket.LocalEndPoint;

    public bool IsSecureConnection => _socket.IsSecureConnection;

    // Unfragmented, every write is a whole packet and so starts with its type.
    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger)
    {
        var writer = new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax);
        return new MqttChannelAdapter(this, new MqttPacketFormatterAdapter(options.ProtocolVersion, writer), logger)
        {
            AllowPacketFragmentation = false,
            PacketInspector = packetInspector,
        };
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => _socket.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => _socket.DisconnectAsync(cancellationToken);

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_next == _end)
        {
            _end = await _socket.ReadAsync(_received, 0, _received.Length, cancellationToken);
            _next = 0;
        }

        int taken = Math.Min(count, _end - _next);
        _received.AsSpan(_next, taken).CopyTo(buffer.AsSpan(offset));
        _next += taken;
        return taken;
    }

    /// <summary>Holds an acknowledgement until the next other packet or <see cref="FlushAsync"/>.</summary>
    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        AppendAsync(buffer, hold: buffer.FirstSpan[0] >> 4 == PubAckType, cancellationToken);

    public Task FlushAsync(CancellationToken cancel) => AppendAsync(ReadOnlySequence<byte>.Empty, hold: false, cancel);

    // The semaphore holds no handle, and disposing of it would strand a flush that waits on it.
    public void Dispose() => _socket.Dispose();

    private async Task AppendAsync(ReadOnlySequence<byte> packet, bool hold, CancellationToken cancel)
    {
        await _writing.WaitAsync(cancel);
        try
        {
            packet.CopyTo(_held.GetSpan((int)packet.Length));
            _held.Advance((int)packet.Length);
            if (!hold && _held.WrittenCount > 0)
            {
                await _socket.WriteAsync(new ReadOnlySequence<byte>(_held.WrittenMemory), isEndOfPacket: true, cancel);
                _held.ResetWrittenCount();
            }
        }
        finally
        {
            _writing.Release();
        }
    }
}
