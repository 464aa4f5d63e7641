using System.Buffers;
using System.Net;
using System.Runtime.CompilerServices;
using System.Security.Cryptography.X509Certificates;
using Gait.Model.Messages;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Server;
using MQTTnet.Server.Internal.Adapter;

namespace Gait.Gateway.Mqtt;

/// <summary>
/// MQTTnet's listener, with a limit on a packet's size. MQTTnet has none: it sets aside whatever a packet's header announces, up to
/// 256 MB, and does so before any login.
/// </summary>
internal sealed class SizeLimitedListener(Action<string> warn) : IMqttServerAdapter
{
    /// <summary>A payload that is only somewhat too large gets through, so that the collector can set it aside and name its home.</summary>
    public const int MostPacketBytes = 2 * Payloads.MaxBytes;

    private readonly MqttTcpServerAdapter _listener = new();
    private long _nextWarningMs;

    public Func<IMqttChannelAdapter, Task> ClientHandler { get; set; } = null!;

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _listener.ClientHandler = client =>
        {
            ref IMqttChannel channel = ref ChannelOf((MqttChannelAdapter)client);
            channel = new LimitedChannel(channel, Warn);
            return ClientHandler(client);
        };
        return _listener.StartAsync(options, logger);
    }

    public Task StopAsync() => _listener.StopAsync();

    public void Dispose() => _listener.Dispose();

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_channel")]
    private static extern ref IMqttChannel ChannelOf(MqttChannelAdapter adapter);

    private void Warn(EndPoint sender)
    {
        if (Environment.TickCount64 >= _nextWarningMs)
        {
            _nextWarningMs = Environment.TickCount64 + 60_000;
            warn($"The embedded broker hung up on {sender}, which sent a message of over {MostPacketBytes >> 10} KB.");
        }
    }

    /// <summary>Follows the packets that are read. Each has a byte for its type, its length in seven bits a byte, and its body.</summary>
    private sealed class LimitedChannel(IMqttChannel socket, Action<EndPoint> tooLarge) : IMqttChannel
    {
        private int _headerBytes;
        private long _length;
        private long _bodyLeft;

        public X509Certificate2 ClientCertificate => socket.ClientCertificate;

        public EndPoint RemoteEndPoint => socket.RemoteEndPoint;

        public EndPoint LocalEndPoint => socket.LocalEndPoint;

        public bool IsSecureConnection => socket.IsSecureConnection;

        public Task ConnectAsync(CancellationToken cancellationToken) => socket.ConnectAsync(cancellationToken);

        public Task DisconnectAsync(CancellationToken cancellationToken) => socket.DisconnectAsync(cancellationToken);

        public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
            socket.WriteAsync(buffer, isEndOfPacket, cancellationToken);

        public void Dispose() => socket.Dispose();

        public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
        {
            int read = await socket.ReadAsync(buffer, offset, count, cancellationToken);
            for (int index = 0; index < read;)
            {
                int skipped = (int)Math.Min(_bodyLeft, read - index);
                (_bodyLeft, index) = (_bodyLeft - skipped, index + skipped);
                if (index < read)
                {
                    TakeHeader(buffer[offset + index++]);
                }
            }

            return read;
        }

        private void TakeHeader(byte next)
        {
            if (_headerBytes++ == 0)
            {
                return;
            }

            _length += (long)(next & 0x7F) << (7 * (_headerBytes - 2));
            if (_length > MostPacketBytes)
            {
                tooLarge(RemoteEndPoint);
                throw new IOException("The packet is too large.");
            }

            if (next < 0x80)
            {
                (_bodyLeft, _length, _headerBytes) = (_length, 0, 0);
            }
        }
    }
}
