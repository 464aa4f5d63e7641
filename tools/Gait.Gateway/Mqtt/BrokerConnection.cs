using System.Security.Cryptography.X509Certificates;
using Gait.Model;
using Gait.Model.Homes;
using GatewayFirmware.Ports;
using MQTTnet;
using MQTTnet.Formatter;

namespace Gait.Gateway.Mqtt;

/// <summary>How every part of gait connects to a broker: MQTT 5, and with TLS a checked chain and host name.</summary>
internal sealed class BrokerConnection
{
    public const string PasswordVariable = "GAIT_BROKER_PASSWORD";

    // MQTTnet's 8 KB is less than one loopback segment: once full, TCP then moves only a few kilobytes every 200 ms.
    private const int SocketBufferBytes = 1 << 20;

    private readonly string? _password;
    private X509Certificate2Collection? _authorities;
    private X509Certificate2? _identity;

    /// <summary>Reads the certificate files now, so that a bad one is bad input and not a failed connection.</summary>
    public BrokerConnection(Broker broker, string? password = null)
    {
        Broker = broker;
        _password = string.IsNullOrEmpty(password) ? null : password;
        ReadCertificates();
    }

    public Broker Broker { get; }

    /// <summary>How long one attempt may take.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The certificates of the latest good handshake, from the broker's own to its root.</summary>
    public IReadOnlyList<X509Certificate2> Chain { get; private set; } = [];

    public static IMqttClient NewClient() => new MqttClientFactory().CreateMqttClient();

    /// <summary>Another broker or user, with this password unless one is given.</summary>
    public BrokerConnection With(Broker broker, string? password = null) => new(broker, password ?? _password) { TimeLimit = TimeLimit };

    /// <summary>The certificates that will soon expire, among this side's files and those that the broker last showed.</summary>
    public IEnumerable<string> ExpiryWarnings(DateTimeOffset now) =>
    [
        .. CertificateExpiry.Warnings(Broker, now),
        .. CertificateExpiry.OfBroker(Broker, Chain.Where(shown => _authorities?.Contains(shown) != true), now),
    ];

    /// <summary>Options for a clean session. Add a will or a lasting session, and build them afresh for each attempt.</summary>
    public MqttClientOptionsBuilder Options(string clientId)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(Broker.Host, Broker.Port)
            .WithTcpServer(tcp => tcp.BufferSize = SocketBufferBytes)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId(clientId)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(LinkRequest.KeepAliveS));
        if (Broker.User is not null)
        {
            options.WithCredentials(Broker.User, _password);
        }

        if (Broker.Tls)
        {
            try
            {
                // A collector outlives its certificates.
                ReadCertificates();
            }
            catch (BadInputException)
            {
                // A file is being replaced. The last good ones serve meanwhile.
            }

            options.WithTlsOptions(new MqttClientTlsOptions
            {
                UseTls = true,
                TargetHost = Broker.Host,
                TrustChain = _authorities,
                ClientCertificatesProvider = _identity is null ? null : new DefaultMqttCertificatesProvider([_identity]),

                // Private CAs publish no revocation lists, and a board reads none.
                RevocationMode = X509RevocationMode.NoCheck,
            });
        }

        return options;
    }

    /// <summary>One attempt. Returns null once connected, and otherwise the cause.</summary>
    public async Task<BrokerFailure?> TryConnectAsync(IMqttClient client, MqttClientOptions options, CancellationToken cancel)
    {
        BrokerFailure? badCertificate = null;
        options.ChannelOptions.TlsOptions.CertificateValidationHandler = offered =>
        {
            badCertificate = BrokerFailure.OfCertificate(offered.SslPolicyErrors, offered.Certificate, offered.Chain, Broker);
            if (badCertificate is null && offered.Chain is { } chain)
            {
                Chain = [.. chain.ChainElements.Select(element => X509CertificateLoader.LoadCertificate(element.Certificate.RawData))];
            }

            return badCertificate is null;
        };
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(TimeLimit);
        try
        {
            MqttClientConnectResultCode code = (await client.ConnectAsync(options, limit.Token)).ResultCode;
            string who = Broker.User is null ? "a login without a user name" : $"the login as {Broker.User}";
            return code == MqttClientConnectResultCode.Success ? null : BrokerFailure.Of(LinkFault.Refused, Broker, $"{who} ({code})");
        }
        catch (Exception e) when (MqttErrors.IsLinkError(e))
        {
            cancel.ThrowIfCancellationRequested();
            return badCertificate
                ?? (limit.IsCancellationRequested ? BrokerFailure.Of(LinkFault.Timeout, Broker) : BrokerFailure.OfAttempt(e, Broker));
        }
    }

    /// <summary>Connects and leaves again. Returns null, or why it could not.</summary>
    public async Task<BrokerFailure?> ProbeAsync(CancellationToken cancel)
    {
        using IMqttClient client = NewClient();
        BrokerFailure? failure = await TryConnectAsync(client, Options($"gait.probe.{Guid.NewGuid():N}").Build(), cancel);
        await client.TryDisconnectAsync();
        return failure;
    }

    /// <summary>Makes a call that returns what the broker refused, if anything. Returns null, or why the call failed.</summary>
    public async Task<BrokerFailure?> TryCallAsync(Func<CancellationToken, Task<string?>> call, TimeSpan timeLimit, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(timeLimit);
        try
        {
            return await call(limit.Token) is { } refused ? BrokerFailure.Of(LinkFault.Refused, Broker, refused) : null;
        }
        catch (Exception e) when (MqttErrors.IsLinkError(e))
        {
            cancel.ThrowIfCancellationRequested();
            return BrokerFailure.Of(limit.IsCancellationRequested ? LinkFault.NoAcknowledgement : LinkFault.Dropped, Broker);
        }
    }

    /// <summary>One attempt, whose failure ends the job.</summary>
    public async Task ConnectAsync(IMqttClient client, MqttClientOptions options, CancellationToken cancel)
    {
        if (await TryConnectAsync(client, options, cancel) is { } failure)
        {
            throw new JobFailedException(failure.Message);
        }
    }

    private void ReadCertificates()
    {
        _authorities = Broker is { Tls: true, CaFile: { } ca } ? PemFiles.Authorities(ca) : null;
        _identity = Broker is { Tls: true, CertificateFile: { } certificate } ? PemFiles.Identity(certificate, Broker.KeyFile) : null;
    }
}
