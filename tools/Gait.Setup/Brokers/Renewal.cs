using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Gait.Gateway.Mqtt;
using Gait.Model;

namespace Gait.Setup.Brokers;

/// <summary>Renews the broker's certificate, and replaces its CA in three steps, during which ca.crt holds the old and the new.</summary>
internal static class Renewal
{
    /// <summary>A new certificate from the present CA, which the gateways trust already.</summary>
    public static void Renew(BrokerFolder folder)
    {
        string host = folder.Login().Broker.Host;
        using X509Certificate2 root = RootOf(folder, folder.CaKeyFile);
        Issue(folder, root, host);
    }

    /// <summary>Makes the next CA, and adds it to ca.crt.</summary>
    public static void Begin(BrokerFolder folder)
    {
        folder.Login();
        X509Certificate2Collection trusted = PemFiles.Authorities(folder.CaFile);
        if (trusted.Count > 1)
        {
            string step = File.Exists(folder.NextCaKeyFile) ? "switch" : "finish";
            throw new BadInputException($"{folder.CaFile} holds two CAs already. The next step is `gait broker rotate-ca {step}`.");
        }

        using X509Certificate2 next = Authority.NewRoot(DateTimeOffset.UtcNow);
        BrokerFolder.Write(folder.NextCaKeyFile, Authority.KeyOf(next), secret: true);
        trusted.Add(next);
        BrokerFolder.Write(folder.CaFile, trusted.ExportCertificatePems() + "\n");
    }

    public static void RequireBegun(BrokerFolder folder)
    {
        if (!File.Exists(folder.NextCaKeyFile))
        {
            throw new BadInputException("There is no next CA to switch to. `gait broker rotate-ca begin` makes one.");
        }
    }

    /// <summary>Gives the broker a certificate from the next CA. The old CA's key is kept, as the way back to a forgotten home.</summary>
    public static void Switch(BrokerFolder folder)
    {
        string host = folder.Login().Broker.Host;
        RequireBegun(folder);
        using X509Certificate2 next = RootOf(folder, folder.NextCaKeyFile);
        Issue(folder, next, host);
        if (File.Exists(folder.CaKeyFile))
        {
            File.Move(folder.CaKeyFile, folder.PathOf("old-ca.key"), overwrite: true);
        }

        File.Move(folder.NextCaKeyFile, folder.CaKeyFile);
    }

    /// <summary>Drops the old CA, once the running broker shows a certificate from the new one.</summary>
    public static async Task FinishAsync(BrokerFolder folder, CancellationToken cancel)
    {
        BrokerConnection login = folder.Login();
        X509Certificate2Collection trusted = PemFiles.Authorities(folder.CaFile);
        if (trusted.Count < 2 || File.Exists(folder.NextCaKeyFile))
        {
            throw new BadInputException($"There is nothing to finish. Run `gait broker rotate-ca {(trusted.Count < 2 ? "begin" : "switch")}`.");
        }

        await using (await AccountDesk.OpenAsync(login, cancel))
        {
            if (login.Chain is not [.., { } root] || root.Thumbprint != trusted[^1].Thumbprint)
            {
                throw new JobFailedException("The broker still shows its old certificate. Run `systemctl reload mosquitto` first.");
            }
        }

        BrokerFolder.Write(folder.CaFile, trusted[^1].ExportCertificatePem() + "\n");
        File.Delete(folder.PathOf("old-ca.key"));
    }

    public static void Issue(BrokerFolder folder, X509Certificate2 root, string host)
    {
        (string certificate, string key) = Authority.IssueServer(root, host, DateTimeOffset.UtcNow);
        BrokerFolder.Write(folder.ServerKeyFile, key, secret: true, forBroker: true);
        BrokerFolder.Write(folder.ServerFile, certificate);
    }

    /// <summary>The certificate in ca.crt that the key belongs to, with that key.</summary>
    private static X509Certificate2 RootOf(BrokerFolder folder, string keyFile)
    {
        string key = File.Exists(keyFile)
            ? File.ReadAllText(keyFile)
            : throw new BadInputException($"{keyFile} is missing. Put it back, or make a new CA with `gait broker rotate-ca begin`.");
        foreach (X509Certificate2 candidate in PemFiles.Authorities(folder.CaFile))
        {
            try
            {
                return X509Certificate2.CreateFromPem(candidate.ExportCertificatePem(), key);
            }
            catch (Exception e) when (e is CryptographicException or ArgumentException)
            {
                // The key is another certificate's.
            }
        }

        throw new BadInputException($"{keyFile} is not the unencrypted key of a CA in {folder.CaFile}.");
    }
}
