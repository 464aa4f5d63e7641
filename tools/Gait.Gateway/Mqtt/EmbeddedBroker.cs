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

    private IDisposable? _announcement;

    private EmbeddedBroker(MqttServer server, Broker broker)
    {
        Server = server;
        Broker = broker;
    }

    /// <summary>For further rules, through its events.</summary>
    public MqttServer Server { get; }

    /// <summary>Where a client on this computer finds it.</summary>
    public Broker Broker { get; }

    /// <summary>A broker that only this account's commands can use, and whoever else <paramref name="access"/> lets in.</summary>
    /// <param name="access">Its further logins.</param>
    /// <param name="warn">Is told when a limit is passed.</param>
    /// <param name="endPoint">Where to listen; by default a free port on loopback.</param>
    /// <param name="certificate">The broker's certificate and key, for TLS.</param>
    /// <param name="prepare">Attaches handlers to the server, after those that refuse a message.</param>
    public static async Task<EmbeddedBroker> StartPrivateAsync(
        EmbeddedAccess access,
        Action<string> warn,
        IPEndPoint? endPoint = null,
        X509Certificate2? certificate = null,
        Action<MqttServer>? prepare = null)
    {
        string password = OwnBroker.Password();
        EmbeddedBroker broker = await ListenAsync(endPoint, certificate, warn, server =>
        {
            access.Attach(server, password);
            server.InterceptingPublishAsync += new RetainedBudget(warn).LimitAsync;
            prepare?.Invoke(server);
        });
        try
        {
            broker._announcement = await OwnBroker.AnnounceAsync(broker.Broker);
            return broker;
        }
        catch
        {
            await broker.DisposeAsync();
            throw;
        }
    }

    /// <summary>A broker on loopback that stands in for someone else's.</summary>
    /// <param name="endPoint">Where to listen; by default a free port.</param>
    /// <param name="mayLogIn">Judges a user name and password, each empty when none was given. Null lets everyone in.</param>
    /// <param name="certificate">The broker's certificate and key, for TLS.</param>
    /// <param name="prepare">Attaches handlers to the server before the first client can connect.</param>
    public static Task<EmbeddedBroker> StartAsync(
        IPEndPoint? endPoint = null,
        Func<string, string, bool>? mayLogIn = null,
        X509Certificate2? certificate = null,
        Action<MqttServer>? prepare = null)
    {
        if (endPoint is not null && !IPAddress.IsLoopback(endPoint.Address))
        {
            throw new BadInputException($"A broker on {endPoint.Address} would be open to all. Use 127.0.0.1.");
        }

        return ListenAsync(endPoint, certificate, _ => { }, server =>
        {
            server.ValidatingConnectionAsync += login =>
            {
                bool isRefused = mayLogIn?.Invoke(login.UserName ?? "", login.Password ?? "") == false;
                login.ReasonCode = isRefused ? MqttConnectReasonCode.BadUserNameOrPassword : MqttConnectReasonCode.Success;
                return Task.CompletedTask;
            };
            prepare?.Invoke(server);
        });
    }

    public async ValueTask DisposeAsync()
    {
        // First, so that the password is never offered to a port that this broker has left.
        _announcement?.Dispose();
        await Server.StopAsync();
        Server.Dispose();
    }

    // MQTTnet has no public way to change a client's id under MQTT 3.1.1.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    public static extern ref MqttConnectPacket ConnectPacketOf(ValidatingConnectionEventArgs login);

    private static async Task<EmbeddedBroker> ListenAsync(
        IPEndPoint? endPoint, X509Certificate2? certificate, Action<string> warn, Action<MqttServer> prepare)
    {
        endPoint ??= new IPEndPoint(IPAddress.Loopback, 0);
        MqttServerOptions options = Options(endPoint, certificate, out MqttServerTcpEndpointBaseOptions listener);
        MqttServer server = new MqttServerFactory().CreateMqttServer(options, [new SizeLimitedListener(warn)]);
        server.ValidatingConnectionAsync += login =>
        {
            // mosquitto_pub and mosquitto_sub send no client id.
            if (string.IsNullOrEmpty(login.ClientId))
            {
                login.AssignedClientIdentifier = $"auto-{Guid.NewGuid():N}";
                ConnectPacketOf(login).ClientId = login.AssignedClientIdentifier;
            }

            return Task.CompletedTask;
        };
        prepare(server);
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
