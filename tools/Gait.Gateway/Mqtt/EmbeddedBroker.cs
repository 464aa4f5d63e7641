using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Gait.Model;
using Gait.Model.Homes;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Gait.Gateway.Mqtt;

/// <summary>An MQTT broker inside this process. It keeps sessions and retained messages in memory only.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    private const int MostWaitingPerClient = 200_000;

    private EmbeddedBroker(MqttServer server, Broker broker)
    {
        Server = server;
        Broker = broker;
    }

    /// <summary>For further rules, through its events.</summary>
    public MqttServer Server { get; }

    /// <summary>Where a client on this computer finds it.</summary>
    public Broker Broker { get; }

    /// <param name="endPoint">Where to listen; by default a free port on loopback. Any other address needs a login check.</param>
    /// <param name="mayLogIn">Judges a user name and password, each empty when none was given. Null lets everyone in.</param>
    /// <param name="certificate">The broker's certificate and key, for TLS.</param>
    /// <param name="prepare">Attaches handlers to the server before the first client can connect.</param>
    public static async Task<EmbeddedBroker> StartAsync(
        IPEndPoint? endPoint = null,
        Func<string, string, bool>? mayLogIn = null,
        X509Certificate2? certificate = null,
        Action<MqttServer>? prepare = null)
    {
        endPoint ??= new IPEndPoint(IPAddress.Loopback, 0);
        if (mayLogIn is null && !IPAddress.IsLoopback(endPoint.Address))
        {
            throw new BadInputException($"A broker on {endPoint.Address} would be open to all. Set credentials, or use 127.0.0.1.");
        }

        MqttServerOptions options = Options(endPoint, certificate, out MqttServerTcpEndpointBaseOptions listener);
        MqttServer server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += login =>
        {
            if (string.IsNullOrEmpty(login.ClientId))
            {
                login.AssignedClientIdentifier = $"auto-{Guid.NewGuid():N}";
                ConnectPacketOf(login).ClientId = login.AssignedClientIdentifier;
            }

            if (mayLogIn?.Invoke(login.UserName ?? "", login.Password ?? "") == false)
            {
                login.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            }

            return Task.CompletedTask;
        };
        prepare?.Invoke(server);
        try
        {
            await server.StartAsync();
        }
        catch (SocketException e)
        {
            server.Dispose();
            throw new JobFailedException($"The embedded broker cannot listen on {endPoint}: {e.Message}. Choose another port.", e);
        }

        bool everywhere = endPoint.Address.Equals(IPAddress.Any) || endPoint.Address.Equals(IPAddress.IPv6Any);
        IPAddress loopback = endPoint.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Loopback : IPAddress.IPv6Loopback;
        string host = (everywhere ? loopback : endPoint.Address).ToString();
        return new EmbeddedBroker(server, new Broker(host, listener.Port, Tls: certificate is not null));
    }

    public async ValueTask DisposeAsync()
    {
        await Server.StopAsync();
        Server.Dispose();
    }

    // mosquitto_pub and mosquitto_sub send no client id, and MQTTnet has no public way to assign one under MQTT 3.1.1.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket ConnectPacketOf(ValidatingConnectionEventArgs login);

    private static MqttServerOptions Options(
        IPEndPoint endPoint, X509Certificate2? certificate, out MqttServerTcpEndpointBaseOptions listener)
    {
        MqttServerOptionsBuilder builder = new MqttServerOptionsBuilder()
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(MostWaitingPerClient);
        if (certificate is not null)
        {
            builder.WithEncryptionCertificate(certificate).WithEncryptionSslProtocol(SslProtocols.None);
        }

        MqttServerOptions options = builder.Build();
        listener = certificate is null ? options.DefaultEndpointOptions : options.TlsEndpointOptions;
        listener.IsEnabled = true;
        listener.Port = endPoint.Port;

        // MQTTnet listens on every address of a family unless that family's address is None.
        bool version4 = endPoint.AddressFamily == AddressFamily.InterNetwork;
        listener.BoundInterNetworkAddress = version4 ? endPoint.Address : IPAddress.None;
        listener.BoundInterNetworkV6Address = version4 ? IPAddress.None : endPoint.Address;
        return options;
    }
}
