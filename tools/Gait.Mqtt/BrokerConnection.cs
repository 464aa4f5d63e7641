using System.Security.Cryptography.X509Certificates;
using Gait.Formats;
using Gait.Formats.Homes;
using GatewayFirmware.Ports;
using MQTTnet;
using MQTTnet.Formatter;

namespace Gait.Mqtt;

/// <summary>How every part of gait connects to a broker: MQTT 5, and with TLS a checked chain and host name.</summary>
internal sealed class BrokerConnection
{
    public const string PasswordVariable = "GAIT_BROKER_PASSWORD";

    // MQTTnet's 8 KB is less than one loopback segment: once full, TCP then moves only a few kilobytes every 200 ms.
    private const int SocketBufferBytes = 1 << 20;

    private readonly string? _password;
    private readonly X509Certificate2Collection? _authorities;
    private readonly X509Certificate2? _identity;

    /// <summary>Reads the certificate files now, so that a bad one is bad input and not a failed connection.</summary>
    public BrokerConnection(Broker broker, string? password = null)
    {
        Broker = broker;
        _password = string.IsNullOrEmpty(password) ? null : password;
        if (broker.Tls)
        {
            _authorities = broker.CaFile is null ? null : PemFiles.Authorities(broker.CaFile);
            _identity = broker.CertificateFile is null ? null : PemFiles.Identity(broker.CertificateFile, broker.KeyFile);
        }
    }

    public Broker Broker { get; }

    /// <summary>How long one attempt may take.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(30);

    public static IMqttClient NewClient() => new MqttClientFactory().CreateMqttClient();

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

    /// <summary>One attempt, whose failure ends the job.</summary>
    public async Task ConnectAsync(IMqttClient client, MqttClientOptions options, CancellationToken cancel)
    {
        if (await TryConnectAsync(client, options, cancel) is { } failure)
        {
            throw new JobFailedException(failure.Message);
        }
    }
}
