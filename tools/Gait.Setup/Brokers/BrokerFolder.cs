using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Setup.Brokers;

/// <summary>The folder that `gait broker init` fills. docs/broker.md lists its files.</summary>
internal sealed class BrokerFolder(string path)
{
    public const string Usual = "/etc/mosquitto/gait";

    private const int LoginVersion = 1;

    /// <summary>Started by root, Mosquitto becomes this user before it reads its key.</summary>
    private const string BrokerUser = "mosquitto";

    public string Root { get; } = string.IsNullOrWhiteSpace(path) || path.Any(char.IsControl)
        ? throw new BadInputException($"The broker's folder needs a plain name, such as {Usual}.")
        : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string CaFile => PathOf("ca.crt");

    public string CaKeyFile => PathOf("ca.key");

    public string NextCaKeyFile => PathOf("next-ca.key");

    public string ServerFile => PathOf("server.crt");

    public string ServerKeyFile => PathOf("server.key");

    /// <summary>In a folder of its own, because the plugin replaces the file and must not be able to replace the CA.</summary>
    public string AccountsFile => Path.Combine(Root, "accounts", "accounts.json");

    /// <summary>Where Debian's Mosquitto finds it, if the folder is beside conf.d.</summary>
    public string ConfigFile => Path.GetFullPath(PathOf("../conf.d")) is var beside && Directory.Exists(beside)
        ? Path.Combine(beside, "gait.conf")
        : PathOf("gait.conf");

    public bool IsSetUp => File.Exists(LoginFile);

    private string LoginFile => PathOf("admin.json");

    /// <summary>Replaces a file in one step. A secret is never readable by others, not even while it is written.</summary>
    public static void Write(string file, string text, bool secret = false, bool forBroker = false)
    {
        string draft = $"{file}.draft";
        File.Delete(draft);
        using (FileStream stream = PrivateFile.Open(draft, FileMode.CreateNew))
        {
            stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
            stream.Flush(flushToDisk: true);
        }

        if (!secret && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(draft) | UnixFileMode.GroupRead | UnixFileMode.OtherRead);
        }

        if (forBroker)
        {
            GiveToBroker(draft);
        }

        File.Move(draft, file, overwrite: true);
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Makes the folders. Anyone may read the CA's certificate, and only the broker the accounts.</summary>
    public void Create()
    {
        const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        const UnixFileMode Others = UnixFileMode.GroupRead | UnixFileMode.GroupExecute | UnixFileMode.OtherRead | UnixFileMode.OtherExecute;
        bool existed = Directory.Exists(Root);
        string accounts = Directory.CreateDirectory(Path.GetDirectoryName(AccountsFile)!).FullName;
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Root, existed ? File.GetUnixFileMode(Root) : Owner | Others);
            File.SetUnixFileMode(accounts, Owner);
            GiveToBroker(accounts);
        }
    }

    public void SaveLogin(Broker broker, string password)
    {
        var login = new JsonObject { ["version"] = LoginVersion, ["url"] = BrokerUrl.Format(broker), ["password"] = password };
        Write(LoginFile, login.ToJsonString() + "\n", secret: true);
    }

    /// <summary>The administrator's way to the broker.</summary>
    public BrokerConnection Login()
    {
        if (!IsSetUp)
        {
            throw new BadInputException($"{Root} holds no broker's files. Name their folder, or make them with `gait broker init`.");
        }

        try
        {
            JsonNode? login = JsonNode.Parse(File.ReadAllText(LoginFile));
            return ((int?)login?["version"], (string?)login?["url"], (string?)login?["password"]) is (LoginVersion, { } url, { } password)
                ? new BrokerConnection(BrokerUrl.Parse(url) with { User = AccessRules.Administrator, CaFile = CaFile }, password)
                : throw new JsonException();
        }
        catch (UnauthorizedAccessException e)
        {
            throw new JobFailedException($"{LoginFile} is for its owner alone. Run the command as that user, usually root.", e);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw new BadInputException($"{LoginFile} is damaged, or from a later gait. It needs version 1, a url and a password.", e);
        }
    }

    private static void GiveToBroker(string file)
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess
            || !File.ReadLines("/etc/passwd").Any(line => line.StartsWith($"{BrokerUser}:", StringComparison.Ordinal)))
        {
            return;
        }

        using var chown = Process.Start("chown", [BrokerUser, "--", file]);
        chown.WaitForExit();
        if (chown.ExitCode != 0)
        {
            throw new JobFailedException($"{file} could not be given to the user {BrokerUser}, so the broker could not read it.");
        }
    }
}
