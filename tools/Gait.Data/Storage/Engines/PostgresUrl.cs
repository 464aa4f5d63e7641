using System.Globalization;
using System.Text.RegularExpressions;
using Gait.Model;
using Npgsql;

namespace Gait.Data.Storage.Engines;

/// <summary>Reads the URLs that psql takes; Npgsql itself knows only key=value strings.</summary>
internal static partial class PostgresUrl
{
    private const string Form = "postgres://USER@HOST:PORT/DATABASE";

    /// <summary>The parameters as psql names them, each with Npgsql's keyword.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["user"] = "Username",
        ["password"] = "Password",
        ["dbname"] = "Database",
        ["options"] = "Options",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["target_session_attrs"] = "Target Session Attributes",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
    };

    /// <summary>Where Linux distributions, and where macOS and builds from source, put a server's socket.</summary>
    private static readonly string[] SocketFolders = ["/var/run/postgresql", "/tmp"];

    public static bool Matches(string db) =>
        db.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || db.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    /// <summary>No error repeats the URL, which may hold a password.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        Dictionary<string, string> given = Parameters(text);
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "gait",
            Pooling = false,
            GssEncryptionMode = GssEncryptionMode.Disable,

            // An erasure or a migration may take long.
            CommandTimeout = 0,
        };
        foreach ((string key, string value) in given.Where(pair => pair.Key is not ("host" or "port") && pair.Value.Length > 0))
        {
            Apply(settings, key, value);
        }

        ApplyTrust(settings, hasMode: given.ContainsKey("sslmode"));
        ApplyServers(settings, given["host"].Split(','), given["port"].Split(','));
        return settings;
    }

    private static Dictionary<string, string> Parameters(string text)
    {
        Match url = Parts().Match(text);
        if (!url.Success)
        {
            throw new BadInputException($"--db is not a URL of the form {Form}. Percent-encode any @, /, ? or # in a password.");
        }

        Dictionary<string, string> given = Keywords.Keys.Where(key => url.Groups[key].Success).ToDictionary(
            key => key, key => string.Join(',', url.Groups[key].Captures.Select(part => Uri.UnescapeDataString(part.Value))));
        foreach (string pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = pair.Split('=', 2);
            given[parts[0]] = Keywords.ContainsKey(parts[0])
                ? Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? "")
                : throw new BadInputException($"--db has an unknown parameter. Known are {string.Join(", ", Keywords.Keys)}.");
        }

        return given;
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        try
        {
            settings[Keywords[key]] = key switch
            {
                "sslmode" => value.Replace("-", ""),
                "port" => ushort.Parse(value, CultureInfo.InvariantCulture),
                "connect_timeout" => int.Parse(value, CultureInfo.InvariantCulture),
                _ => value,
            };
        }
        catch (Exception e) when (e is ArgumentException or FormatException or OverflowException)
        {
            throw new BadInputException($"--db: \"{value}\" is not a value that {key} takes.", e);
        }
    }

    /// <summary>Npgsql trusts any server under `require`, where psql checks it against a root certificate if there is one.</summary>
    private static void ApplyTrust(NpgsqlConnectionStringBuilder settings, bool hasMode)
    {
        string usualRoot = OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql", "root.crt")
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql", "root.crt");
        if (settings.RootCertificate == "system")
        {
            settings.RootCertificate = null;
            settings.SslMode = !hasMode || settings.SslMode == SslMode.VerifyFull
                ? SslMode.VerifyFull
                : throw new BadInputException("--db: sslrootcert=system proves nothing without the host's name. Use sslmode=verify-full.");
        }
        else if (settings.SslMode == SslMode.Require
            && ((settings.RootCertificate ?? Environment.GetEnvironmentVariable("PGSSLROOTCERT")) is not null || File.Exists(usualRoot)))
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    private static void ApplyServers(NpgsqlConnectionStringBuilder settings, string[] hosts, string[] ports)
    {
        List<(string Host, int Port)> servers = [];
        foreach ((int index, string host) in hosts.Index())
        {
            string? port = ports.ElementAtOrDefault(ports.Length == 1 ? 0 : index);
            Apply(settings, "port", string.IsNullOrEmpty(port) ? $"{NpgsqlConnection.DefaultPort}" : port);
            string? socket = SocketFolders.FirstOrDefault(folder => File.Exists($"{folder}/.s.PGSQL.{settings.Port}"));
            servers.Add((host.Length > 0 ? host : socket ?? "localhost", settings.Port));
        }

        // Npgsql looks at a server's role only where it has a choice.
        if (servers.Count == 1 && settings.TargetSessionAttributes is not (null or "any"))
        {
            servers.Add(servers[0]);
        }

        settings.Host = servers.Count == 1
            ? servers[0].Host
            : string.Join(',', servers.Select(server => $"{(server.Host.Contains(':') ? $"[{server.Host}]" : server.Host)}:{server.Port}"));
        if (servers.TrueForAll(server => server.Host.StartsWith('/')))
        {
            settings.SslMode = SslMode.Disable;
        }
        else if (!servers.Exists(server => server.Host.StartsWith('/')))
        {
            // They notice a server that has gone. A Unix socket refuses them.
            (settings.TcpKeepAlive, settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval) = (true, 30, 5);
        }
    }

    [GeneratedRegex(
        """
        ^\w+://
        ( (?<user>[^:@/?\#]*) (:(?<password>[^@/?\#]*))? @ )?
        ( ( \[(?<host>[^]]+)] | (?<host>[^]\[:@/?\#,]*) ) ( :(?<port>\d+) | (?<port>) ) ( ,(?=[^/?]) | (?=[/?]|$) ) )+?
        ( /(?<dbname>[^@?\#]*) )?
        ( \?(?<query>[^\#]*) )? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Parts();
}
