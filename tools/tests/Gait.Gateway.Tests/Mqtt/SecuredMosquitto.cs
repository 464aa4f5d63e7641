using System.Text.Json.Nodes;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Brokers;

namespace Gait.Testing;

/// <summary>Mosquitto with the configuration and the access rules of `gait broker init`.</summary>
internal static class SecuredMosquitto
{
    extension(Mosquitto)
    {
        /// <summary>Each user's password is <see cref="Mosquitto.PasswordOf"/>.</summary>
        /// <param name="users">Homes' names, and any of @collector, @operator and @reader.</param>
        /// <param name="certifiedHost">The name in the broker's certificate.</param>
        /// <param name="expired">Whether that certificate has expired.</param>
        /// <param name="clientCertificates">A client certificate takes the password's place.</param>
        public static Task<Mosquitto> StartSecuredAsync(
            string[] users, string certifiedHost = Mosquitto.Host, bool expired = false, bool clientCertificates = false) =>
            Mosquitto.StartWithAsync(broker =>
            {
                broker.Authority.Issue("server", certifiedHost, expired);
                var folder = new BrokerFolder(broker.Folder);
                folder.Create();
                File.WriteAllText(folder.AccountsFile, Accounts(users).ToJsonString());
                string configuration = BrokerSetup.Configuration(folder, BrokerUrl.Parse(broker.Url), BrokerSetup.FindPlugin()!);
                return Task.FromResult(clientCertificates
                    ? $"{configuration}cafile {folder.CaFile}\nrequire_certificate true\nuse_identity_as_username true"
                    : configuration);
            });
    }

    private static JsonObject Accounts(string[] users)
    {
        JsonObject file = AccessRules.FirstFile(PasswordHash.Of(Secrets.NewPassword()));
        foreach (Account account in users.Select(Account.Parse))
        {
            if (account.Role is null)
            {
                file["roles"]!.AsArray().Add(AccessRules.HomeRole(account.User));
            }

            PasswordHash hash = PasswordHash.Of(Mosquitto.PasswordOf(account.User));
            Array.ForEach(AccessRules.Clients(account), client => file["clients"]!.AsArray().Add(hash.AddTo(client)));
        }

        return file;
    }
}
