using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Setup.Brokers;

/// <summary>Writes the files of a new broker. Certificates already in the folder are kept, so an operator can bring a CA.</summary>
internal static class BrokerSetup
{
    private const string PluginName = "mosquitto_dynamic_security.so";

    private static readonly string[] LibraryFolders = ["/usr/lib", "/usr/lib64", "/usr/local/lib", "/opt/homebrew/lib"];

    /// <summary>The plugin's path on this computer, or null.</summary>
    public static string? FindPlugin() => LibraryFolders.Where(Directory.Exists)
        .SelectMany(folder => Directory.GetDirectories(folder, "*-linux-*").Prepend(folder))
        .Select(folder => Path.Combine(folder, PluginName))
        .FirstOrDefault(File.Exists);

    public static void Create(BrokerFolder folder, Broker broker, string? plugin)
    {
        plugin = Checked(folder, broker, plugin);
        string password = Secrets.NewPassword();
        JsonObject accounts = AccessRules.FirstFile(PasswordHash.Of(password));
        bool certified = HasCertificates(folder, broker.Host);

        folder.Create();
        if (!certified)
        {
            using X509Certificate2 root = Authority.NewRoot(DateTimeOffset.UtcNow);
            BrokerFolder.Write(folder.CaKeyFile, Authority.KeyOf(root), secret: true);
            BrokerFolder.Write(folder.CaFile, root.ExportCertificatePem() + "\n");
            Renewal.Issue(folder, root, broker.Host);
        }

        string json = accounts.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
        BrokerFolder.Write(folder.AccountsFile, json, secret: true, forBroker: true);
        if (File.Exists(folder.ConfigFile))
        {
            HomeFile.Backup(folder.ConfigFile);
        }

        BrokerFolder.Write(folder.ConfigFile, Configuration(folder, broker, plugin));

        // Last, because it marks the folder as set up.
        folder.SaveLogin(broker, password);
    }

    private static string Checked(BrokerFolder folder, Broker broker, string? plugin)
    {
        if (!broker.Tls || broker.User is not null)
        {
            throw new BadInputException("--broker is the address at which gateways will reach the broker. Write it as mqtts://HOST:PORT.");
        }

        if (folder.IsSetUp || File.Exists(folder.AccountsFile))
        {
            throw new BadInputException($"{folder.Root} holds a broker's files already. New ones would lock every gateway out.");
        }

        plugin ??= FindPlugin();
        return File.Exists(plugin)
            ? Path.GetFullPath(plugin)
            : throw new BadInputException($"{plugin ?? PluginName} was not found. Install Mosquitto 2, or name the file with --plugin.");
    }

    private static bool HasCertificates(BrokerFolder folder, string host)
    {
        string[] needed = [folder.CaFile, folder.ServerFile, folder.ServerKeyFile];
        if (!needed.Append(folder.CaKeyFile).Any(File.Exists))
        {
            return false;
        }

        if (needed.FirstOrDefault(file => !File.Exists(file)) is { } missing)
        {
            throw new BadInputException($"{folder.Root} holds certificates, but {missing} is missing. Add it, or name an empty folder.");
        }

        using X509Certificate2 server = PemFiles.Identity(folder.ServerFile, folder.ServerKeyFile);
        return server.MatchesHostname(host)
            ? true
            : throw new BadInputException($"{folder.ServerFile} is not for {host}. Give the name that the gateways use.");
    }

    public static string Configuration(BrokerFolder folder, Broker broker, string plugin)
    {
        // A broker that is known by a loopback address has no business on the network.
        string address = broker.Host == "localhost" ? " 127.0.0.1"
            : IPAddress.TryParse(broker.Host, out IPAddress? given) && IPAddress.IsLoopback(given) ? $" {given}"
            : "";
        return $"""
            # A Mosquitto 2 broker for GaitGateway, written by `gait broker init`.
            # Debian's own mosquitto.conf turns persistence on. Elsewhere add `persistence true` and a persistence_location.

            listener {broker.Port}{address}
            certfile {folder.ServerFile}
            keyfile {folder.ServerKeyFile}

            # Change the accounts with `gait broker`. Mosquitto overwrites their file.
            allow_anonymous false
            plugin {plugin}
            plugin_opt_config_file {folder.AccountsFile}

            # What waits for a collector that is down. The default, 1,000, is less than one home's day.
            max_queued_messages 1000000
            autosave_interval 60

            # The largest messages, a configuration and the health of a home with 100 sensors, are a few kilobytes.
            max_packet_size 65536

            """;
    }
}
