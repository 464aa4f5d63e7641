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

    /// <summary>The certificate of a broker in this process. It is trusted as it is, since its name is not that of loopback.</summary>
    public X509Certificate2? OwnCertificate { get; init; }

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
        // This account's embedded broker needs no login to be given. It may have been started or stopped since the last attempt.
        (string Address, string Password)? own = OwnBroker.Find(Broker);
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(own?.Address ?? Broker.Host, Broker.Port)
            .WithTcpServer(tcp => tcp.BufferSize = SocketBufferBytes)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId(clientId)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(LinkRequest.KeepAliveS));
        if (Broker.User is not null || own is not null)
        {
            options.WithCredentials(Broker.User ?? "gait", Broker.User is null ? own?.Password : _password ?? own?.Password);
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
    public Task<BrokerFailure?> TryConnectAsync(IMqttClient client, MqttClientOptions options, CancellationToken cancel) =>
        TryConnectAsync(client, options, _ => { }, cancel);

    /// <summary>The same. <paramref name="accepted"/> is given the terms on which the broker has let the client in.</summary>
    public async Task<BrokerFailure?> TryConnectAsync(
        IMqttClient client, MqttClientOptions options, Action<MqttClientConnectResult> accepted, CancellationToken cancel)
    {
        BrokerFailure? badCertificate = null;
        options.ChannelOptions.TlsOptions.CertificateValidationHandler = offered =>
        {
            badCertificate = offered.Certificate?.GetRawCertData() is { } shown && OwnCertificate?.RawData.SequenceEqual(shown) == true
                ? null
                : BrokerFailure.OfCertificate(offered.SslPolicyErrors, offered.Certificate, offered.Chain, Broker);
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
            MqttClientConnectResult terms = await client.ConnectAsync(options, limit.Token);
            if (terms.ResultCode != MqttClientConnectResultCode.Success)
            {
                string who = Broker.User is null ? "a login without a user name" : $"the login as {Broker.User}";
                return BrokerFailure.Of(LinkFault.Refused, Broker, $"{who} ({terms.ResultCode})");
            }

            if (terms.ServerKeepAlive > 0 && terms.ServerKeepAlive < options.KeepAlivePeriod.TotalSeconds)
            {
                _ = KeepAliveAsync(client, TimeSpan.FromSeconds(terms.ServerKeepAlive / 2.0));
            }

            accepted(terms);
            return null;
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
    public async Task<BrokerFailure?> TryCallAsync(
        Func<CancellationToken, Task<string?>> call, TimeSpan timeLimit, CancellationToken cancel)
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

    /// <summary>Connects a new client. Where the home's own user is tied to its gateway, it logs in as the home's installer.</summary>
    public async Task<IMqttClient> LogInAsToolAsync(string home, CancellationToken cancel)
    {
        IMqttClient client = NewClient();
        BrokerFailure? failure = await TryConnectAsync(client, Options($"gait.tool.{Guid.NewGuid():N}").Build(), cancel);
        if (failure?.Fault == LinkFault.Refused && Broker.User == home)
        {
            string installer = Account.InstallerOf(home);
            BrokerConnection second = With(Broker with { User = installer });
            client.Dispose();
            client = NewClient();
            failure = await second.TryConnectAsync(client, second.Options(installer).Build(), cancel) is null ? null : failure;
        }

        if (failure is not null)
        {
            client.Dispose();
            throw new JobFailedException(failure.Message);
        }

        return client;
    }

    /// <summary>Pings until the connection ends. MQTTnet keeps to its own interval even where the broker demands a shorter one.</summary>
    private async Task KeepAliveAsync(IMqttClient client, TimeSpan interval)
    {
        using var timer = new PeriodicTimer(interval);
        Task Stop(MqttClientDisconnectedEventArgs _) => Task.Run(timer.Dispose);
        client.DisconnectedAsync += Stop;
        try
        {
            while (await timer.WaitForNextTickAsync() && client.IsConnected)
            {
                using var limit = new CancellationTokenSource(TimeLimit);
                await client.PingAsync(limit.Token);
            }
        }
        catch (Exception e) when (MqttErrors.IsLinkError(e))
        {
            // If the connection still seems to stand, MQTTnet's own next ping ends it.
        }
        finally
        {
            client.DisconnectedAsync -= Stop;
        }
    }

    private void ReadCertificates()
    {
        _authorities = Broker is { Tls: true, CaFile: { } ca } ? PemFiles.Authorities(ca) : null;
        _identity = Broker is { Tls: true, CertificateFile: { } certificate } ? PemFiles.Identity(certificate, Broker.KeyFile) : null;
    }
}
