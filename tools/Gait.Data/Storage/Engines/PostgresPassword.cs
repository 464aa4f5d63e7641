using System.Data.Common;
using Npgsql;

namespace Gait.Data.Storage.Engines;

/// <summary>Finds out whether a server wants a password that neither the URL, the environment nor ~/.pgpass gives.</summary>
internal static class PostgresPassword
{
    public const string Variable = "PGPASSWORD";

    /// <summary>
    /// Whose password is missing, as USER@HOST, or null. Any other failure is left to the command that opens the database.
    /// </summary>
    public static string? MissingFor(string db)
    {
        if (!PostgresUrl.Matches(db))
        {
            return null;
        }

        NpgsqlConnectionStringBuilder settings = PostgresUrl.Parse(db);
        using var connection = new NpgsqlConnection(settings.ToString());
        try
        {
            connection.Open();
            return null;
        }
        catch (Exception e) when (e is DbException or System.Net.Sockets.SocketException or TimeoutException or IOException
            or System.Security.Cryptography.CryptographicException)
        {
            // Npgsql gives this cause no type or code of its own.
            return e.Message.StartsWith("No password has been provided", StringComparison.Ordinal)
                ? $"{settings.Username ?? Environment.UserName}@{settings.Host}"
                : null;
        }
    }
}
