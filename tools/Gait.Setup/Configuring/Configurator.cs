using System.Diagnostics;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using GatewayFirmware.Ports;

namespace Gait.Setup.Configuring;

/// <summary>Sends a home file to its gateway: a new password, then the certificates that differ, then the settings.</summary>
/// <param name="home">The home as it should be, with a broker.</param>
/// <param name="connection">The way to the broker that the gateway uses at present.</param>
/// <param name="timeLimit">How long to wait for an answer.</param>
internal sealed class Configurator(Home home, BrokerConnection connection, TimeSpan timeLimit)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan KnockTime = TimeSpan.FromSeconds(3);

    public string? NewPassword { get; init; }

    /// <summary>Leaves the gateway's certificates as they are.</summary>
    public bool KeepsCertificates { get; init; }

    /// <summary>Called before a certificate is sent, and throws if a gateway could not use it.</summary>
    public Action<Broker> CheckCertificates { get; init; } = _ => { };

    public Action<string> Note { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    private Broker Next => home.Broker!;

    private bool Moves => (connection.Broker.Host, connection.Broker.Port) != (Next.Host, Next.Port);

    public async Task<ConfigOutcome> RunAsync(CancellationToken cancel)
    {
        DeviceSettings.Encode(home, NewPassword);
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
        List<CertificateFile> files = KeepsCertificates ? [] : CertificateFile.Readable(Next);
        List<CertificateFile>? changed = await ChangedAsync(gateway, files, cancel);
        await StoreAsync(gateway, changed ?? [], cancel);

        // A password is held for the present broker. For another, and for firmware that holds only one, it is part of the trial.
        bool held = NewPassword is not null && !Moves && await gateway.GivePasswordAsync(NewPassword, timeLimit, cancel);
        if (NewPassword is not null && !Moves && !held)
        {
            Warn($"The firmware of {home.Name} cannot hold a next password. Change it at the broker within 5 minutes, "
                + "or the gateway goes back to its present one.");
        }

        await using GatewayClient? moved = Moves ? await TryNewBrokerAsync(cancel) : null;
        Note("Sending the settings. The gateway answers once it has reconnected with them, or has given them up.");
        byte[] trial = CredentialOrders.Trial(changed ?? [], DeviceSettings.Encode(home, held ? null : NewPassword));
        Reply reply = await gateway.ConfigureAsync(trial, timeLimit, moved, cancel);
        return new ConfigOutcome(reply with { Detail = Explained(reply) }, changed ?? [], changed is null ? files : [], held);
    }

    /// <summary>Firmware before 0.3 refuses a wired home at the first line that it does not know, and cannot say why.</summary>
    private string Explained(Reply reply) => reply switch
    {
        { Ok: false, Detail: var detail } when detail.EndsWith("receiver takes w800rf32 or mr26a", StringComparison.Ordinal)
            || (home.HasPins && detail.EndsWith("knows no such key", StringComparison.Ordinal)) =>
            $"its firmware is older than 0.3, and cannot read wired sensors ({detail}). It keeps its settings. Flash it with this home file",
        { Ok: false, Detail: var detail } when detail.EndsWith("free pins: none", StringComparison.Ordinal) =>
            $"{detail}. A board learns its free pins from `gait flash --config`, and `gait run` has none",
        _ => reply.Detail,
    };

    /// <summary>Null when the firmware takes no certificates.</summary>
    private async Task<List<CertificateFile>?> ChangedAsync(GatewayClient gateway, List<CertificateFile> files, CancellationToken cancel)
    {
        List<CertificateFile> changed = [];
        foreach (CertificateFile file in files)
        {
            switch (await gateway.HoldsAsync(file, timeLimit, cancel))
            {
                case null:
                    return null;
                case false:
                    changed.Add(file);
                    break;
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
                await gateway.SendAsync(GatewayCommand.Health, KnockTime, cancel);
                return gateway;
            }
            catch (JobFailedException)
            {
                await (gateway?.DisposeAsync() ?? ValueTask.CompletedTask);
            }
        }

        return null;
    }

    // A gateway that moves answers on its new broker. The login there is its own where that is known, and otherwise the same as here.
    private async Task<GatewayClient?> TryNewBrokerAsync(CancellationToken cancel)
    {
        try
        {
            return NewPassword is null
                ? await GatewayClient.ConnectAsync(home.Name, connection.With(Next with { User = connection.Broker.User }), cancel)
                : await GatewayClient.ConnectAsync(home, NewPassword, cancel);
        }
        catch (JobFailedException e)
        {
            Warn($"{e.Message} So if the gateway does move there, its answer will not be heard.");
            return null;
        }
    }
}
