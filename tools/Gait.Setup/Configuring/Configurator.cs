using System.Diagnostics;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using GatewayFirmware.Ports;

namespace Gait.Setup.Configuring;

/// <summary>The gateway's verdict, and what it is a verdict on.</summary>
/// <param name="Reply">Its answer to the settings.</param>
/// <param name="Sent">The files that went on trial with them.</param>
/// <param name="HoldsPassword">It keeps the new password beside the present one, whatever became of the settings.</param>
internal sealed record ConfigOutcome(Reply Reply, IReadOnlyList<CertificateFile> Sent, bool HoldsPassword);

/// <summary>Sends a home file to its gateway: a new password, then the certificates that differ, then the settings.</summary>
/// <param name="home">The home as it should be, with a broker.</param>
/// <param name="connection">The way to the broker that the gateway uses at present.</param>
/// <param name="timeLimit">How long to wait for an answer.</param>
internal sealed class Configurator(Home home, BrokerConnection connection, TimeSpan timeLimit)
{
    private const string PlainCure = "Write mqtts://, or give --allow-plain if the network may read the gateway's password and walks.";

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HealthTimeLimit = TimeSpan.FromSeconds(3);

    public string? NewPassword { get; init; }

    /// <summary>Leaves the gateway's certificates as they are.</summary>
    public bool KeepsCertificates { get; init; }

    /// <summary>Lets the gateway go from TLS to none.</summary>
    public bool AllowsPlain { get; init; }

    /// <summary>Gives this user's password at the broker that the gateway moves to, or null.</summary>
    public Func<Broker, string?> AskPassword { get; init; } = _ => null;

    /// <summary>Called before a certificate is sent, and throws if a gateway could not use it.</summary>
    public Action<Broker> CheckCertificates { get; init; } = _ => { };

    public Action<string> Note { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    private Broker Next => home.Broker!;

    private bool Moves => BrokerUrl.Format(connection.Broker) != BrokerUrl.Format(Next);

    public async Task<ConfigOutcome> RunAsync(CancellationToken cancel)
    {
        DeviceSettings.Encode(home, NewPassword);
        if (connection.Broker.Tls && !Next.Tls && !AllowsPlain)
        {
            throw new BadInputException($"Nothing was sent: the home file names {BrokerUrl.Format(Next)}, which has no TLS. {PlainCure}");
        }

        if (!KeepsCertificates)
        {
            await RequireTrustAsync(cancel);
        }

        long start = Stopwatch.GetTimestamp();
        GatewayClient? gateway = await GatewayClient.ConnectAsync(home.Name, connection, cancel);
        connection.ExpiryWarnings(DateTimeOffset.UtcNow).Union(CertificateExpiry.Warnings(Next, DateTimeOffset.UtcNow)).ToList().ForEach(Warn);
        while (true)
        {
            await using (gateway)
            {
                try
                {
                    return await SendAsync(gateway, cancel);
                }
                catch (JobFailedException e) when (!gateway.IsConnected)
                {
                    // A broker that changes a password cuts its user's connections. Sending the same again is harmless.
                    Note($"{e.Message} Connecting again, to learn what the gateway has made of the settings.");
                }
            }

            gateway = await RejoinAsync(start, cancel) ?? throw new JobFailedException(
                $"The connection was lost, and the gateway of {home.Name} was not heard again. It may or may not have the new settings: "
                + "run this again once it is online.");
        }
    }

    private async Task<ConfigOutcome> SendAsync(GatewayClient gateway, CancellationToken cancel)
    {
        List<CertificateFile> changed = await ChangedAsync(gateway, cancel);
        await StoreAsync(gateway, changed, cancel);

        // A password for the present broker is held beside the old one. A password for another broker is part of the trial.
        string? held = Moves ? null : NewPassword;
        if (held is not null)
        {
            await gateway.GivePasswordAsync(held, timeLimit, cancel);
        }

        await using GatewayClient? moved = Moves ? await TryNewBrokerAsync(cancel) : null;
        Note("Sending the settings. The gateway answers once it has reconnected with them, or has given them up.");
        byte[] trial = CredentialOrders.Trial(changed, DeviceSettings.Encode(home, Moves ? NewPassword : null), AllowsPlain);
        using var answered = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Task confirming = (moved ?? gateway).ConfirmLoginsAsync(answered.Token);
        try
        {
            Reply reply = await gateway.ConfigureAsync(trial, timeLimit, moved, cancel);
            return new ConfigOutcome(reply with { Detail = WithCure(reply) }, changed, HoldsPassword: held is not null);
        }
        finally
        {
            await answered.CancelAsync();
            await confirming;
        }
    }

    private static string WithCure(Reply reply) => reply switch
    {
        { Ok: false, Detail: var detail } when detail.EndsWith("free pins: none", StringComparison.Ordinal) =>
            $"{detail}. A board learns its free pins from `gait flash --config`, and `gait run` has none",
        { Ok: false, Detail: var detail } when detail.Contains(CredentialOrders.AllowPlain, StringComparison.Ordinal) =>
            $"{detail}. {PlainCure}",
        _ => reply.Detail,
    };

    private async Task<List<CertificateFile>> ChangedAsync(GatewayClient gateway, CancellationToken cancel)
    {
        List<CertificateFile> changed = [];
        foreach (CertificateFile file in KeepsCertificates ? [] : CertificateFile.Readable(Next))
        {
            if (!await gateway.HoldsAsync(file, timeLimit, cancel))
            {
                changed.Add(file);
            }
        }

        return changed;
    }

    private async Task StoreAsync(GatewayClient gateway, List<CertificateFile> changed, CancellationToken cancel)
    {
        if (changed.Find(file => file.Content.Length > CertificateFiles.MaxBytes) is { } large)
        {
            throw new BadInputException(
                $"{large.Field} differs from the gateway's, and its {large.Content.Length} bytes are over the {CertificateFiles.MaxBytes} "
                + "that can be sent. Keep only the certificates that the broker needs, or give --keep-certificates.");
        }

        if (changed.Count > 0 && Next.CaFile is not null)
        {
            CheckCertificates(Next);
        }

        if (changed.Exists(file => file.IsSecret))
        {
            await KeyGuard.RequirePrivacyAsync(home, connection, cancel);
            Warn("broker.key has changed, and passes through the broker, whose administrator could read it.");
        }

        foreach (CertificateFile file in changed)
        {
            Note($"Sending {file.Field}.");
            await gateway.StoreAsync(file, timeLimit, cancel);
        }
    }

    /// <summary>Reads the home file's certificates, and spares the gateway five minutes without a broker that they do not trust.</summary>
    private async Task RequireTrustAsync(CancellationToken cancel)
    {
        var next = new BrokerConnection(Next);
        if (Next is { Tls: true, CaFile: { } path } && File.Exists(path))
        {
            CertificateFile.ReadWhole(path, "broker.ca");
        }

        if (!Moves && Next.CaFile is not null && Next.CaFile != connection.Broker.CaFile
            && await next.ProbeAsync(cancel) is { Fault: LinkFault.CertificateUntrusted })
        {
            throw new JobFailedException(
                $"Nothing was sent: the broker's present certificate is not signed by {Next.CaFile}, so the gateway would lose the "
                + "broker. Put the old CA and the new one in that file until the broker has changed over.");
        }
    }

    /// <summary>Connects with either password, and returns once the gateway answers. Null when the time is up.</summary>
    private async Task<GatewayClient?> RejoinAsync(long start, CancellationToken cancel)
    {
        BrokerConnection[] logins = NewPassword is null ? [connection] : [connection.With(connection.Broker, NewPassword), connection];
        for (int attempt = 0; Stopwatch.GetElapsedTime(start) < timeLimit; attempt++)
        {
            await Task.Delay(Pause, cancel);
            GatewayClient? gateway = null;
            try
            {
                gateway = await GatewayClient.ConnectAsync(home.Name, logins[attempt % logins.Length], cancel);
                await gateway.SendAsync(GatewayCommand.Health, HealthTimeLimit, cancel);
                return gateway;
            }
            catch (JobFailedException)
            {
                await (gateway?.DisposeAsync() ?? ValueTask.CompletedTask);
            }
        }

        return null;
    }

    /// <summary>A gateway that moves answers on its new broker. The present broker's password is never tried there.</summary>
    private async Task<GatewayClient?> TryNewBrokerAsync(CancellationToken cancel)
    {
        try
        {
            Broker asThisUser = Next with { User = connection.Broker.User };
            return NewPassword is null
                ? await GatewayClient.ConnectAsync(home.Name, new BrokerConnection(asThisUser, AskPassword(asThisUser)), cancel)
                : await GatewayClient.ConnectAsync(home, NewPassword, cancel);
        }
        catch (JobFailedException e)
        {
            Warn($"{e.Message} So if the gateway does move there, its answer will not be heard: look at `gait status`.");
            return null;
        }
    }
}
