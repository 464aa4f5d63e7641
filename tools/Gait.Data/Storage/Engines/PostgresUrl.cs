using System.Globalization;
using Gait.Model;
using Npgsql;

namespace Gait.Data.Storage.Engines;

/// <summary>Reads the URLs that psql takes; Npgsql itself knows only key=value strings.</summary>
internal static class PostgresUrl
{
    private const string Form = "postgres://USER@HOST:PORT/DATABASE";

    public static bool Matches(string db) =>
        db.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || db.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    /// <summary>No error repeats the URL, which may hold a password.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url) || url.Fragment.Length > 0 || url.AbsolutePath.Contains('@'))
        {
            throw new BadInputException($"--db is not a URL of the form {Form}. Percent-encode any @, /, ? or # in a password.");
        }

        string[] account = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.Host.Length > 0 ? url.DnsSafeHost : "localhost",
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = Decode(account[0]),
            Password = account.Length > 1 ? Decode(account[1]) : null,
            Database = Decode(url.AbsolutePath.TrimStart('/')),
            ApplicationName = "gait",
            Pooling = false,
            GssEncryptionMode = GssEncryptionMode.Disable,

            // An erasure or a migration may take long. Keep-alives notice a server that has gone.
            CommandTimeout = 0,
            TcpKeepAlive = true,
            TcpKeepAliveTime = 30,
            TcpKeepAliveInterval = 5,
        };
        foreach (string pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = pair.Split('=', 2);
            Apply(settings, parts[0], parts.Length > 1 ? Uri.UnescapeDataString(parts[1]) : "");
        }

        return settings;
    }

    private static string? Decode(string part) => part.Length == 0 ? null : Uri.UnescapeDataString(part);

    private static void Apply(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        string keyword = key switch
        {
            "host" or "port" or "password" or "options" or "sslmode" => key,
            "user" => "Username",
            "dbname" => "Database",
            "sslrootcert" => "Root Certificate",
            "sslcert" => "SSL Certificate",
            "sslkey" => "SSL Key",
            "connect_timeout" => "Timeout",
            "application_name" => "Application Name",
            _ => throw new BadInputException(
                "--db has an unknown parameter. Known are host, port, user, password, dbname, options, sslmode, sslrootcert, "
                + "sslcert, sslkey, connect_timeout and application_name."),
        };
        try
        {
            settings[keyword] = key switch
            {
                "sslmode" => value.Replace("-", ""),
                "port" or "connect_timeout" => int.Parse(value, CultureInfo.InvariantCulture),
                _ => value,
            };
        }
        catch (Exception e) when (e is ArgumentException or FormatException or OverflowException)
        {
            throw new BadInputException($"--db: \"{value}\" is not a value that {key} takes.", e);
        }
    }
}
