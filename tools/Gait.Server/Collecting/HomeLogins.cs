using Gait.Data.Storage.Engines;
using Gait.Model;

namespace Gait.Server.Collecting;

/// <summary>Each home's login to the embedded broker. The passwords are long and random, so a plain hash protects them.</summary>
internal static class HomeLogins
{
    /// <summary>Returns a new password for the home, which replaces any earlier one.</summary>
    public static string Renew(Session session, string home)
    {
        string password = Secrets.NewPassword();
        session.Execute(
            "INSERT INTO broker_logins (home, password_hash) VALUES ($1, $2) ON CONFLICT (home) DO UPDATE SET password_hash = $2",
            home,
            HashOf(password));
        return password;
    }

    public static bool Any(Session session) => session.Number("SELECT 1 FROM broker_logins LIMIT 1") is not null;

    public static bool Has(Session session, string home) => session.Number("SELECT 1 FROM broker_logins WHERE home = $1", home) is not null;

    /// <summary>A retired home's login is refused, and works again when the home is added again.</summary>
    public static bool IsRight(Session session, string home, string password) => !home.Contains('\0') && session.Number(
        "SELECT 1 FROM broker_logins WHERE home = $1 AND password_hash = $2 AND home NOT IN (SELECT home FROM retired)",
        home,
        HashOf(password)) is not null;

    private static string HashOf(string password) => Convert.ToHexStringLower(Secrets.Digest(password));
}
