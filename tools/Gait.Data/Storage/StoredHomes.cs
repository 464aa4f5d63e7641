using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Data.Storage;

/// <summary>The home files that the database keeps, and which homes are retired.</summary>
internal static class StoredHomes
{
    /// <summary>Stores or replaces a home's file. A retired home stays retired.</summary>
    public static void StoreHome(this Database database, Home home) => database.Session.Execute(
        """
        INSERT INTO home_files (home, file, stored_ms) VALUES ($1, $2, $3)
        ON CONFLICT (home) DO UPDATE SET file = excluded.file, stored_ms = excluded.stored_ms
        """,
        home.Name,
        HomeFile.ToJson(home),
        DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());

    /// <summary>The stored file; null when there is none.</summary>
    public static Home? FindHome(this Database database, string name) => FindHome(database.Session, name);

    public static Home? FindHome(Session session, string name) =>
        session.Read<string>("SELECT file FROM home_files WHERE home = $1", name).FirstOrDefault() is { } file
            ? HomeFile.Parse(file, $"the stored home file of {name}")
            : null;

    /// <summary>Without a stored file, a home has no sensors or rooms, and its days are those of UTC.</summary>
    public static Home HomeOrStandIn(this Database database, string name) => database.FindHome(name) ?? new Home(name, []);

    /// <summary>Refuses a name of which nothing is stored.</summary>
    public static void RequireHome(this Database database, string name)
    {
        if (!database.Holds(name))
        {
            string? meant = Spelling.Nearest(name, database.ListHomes().Select(home => home.Home));
            throw new BadInputException(
                $"{database.Session.Name} holds nothing of {Excerpt.Of(name)}. "
                + $"{(meant is null ? "" : $"Did you mean {Excerpt.Of(meant)}? ")}`gait home list` lists its homes.");
        }
    }

    /// <summary>Every home of which anything is stored, by name.</summary>
    public static List<KnownHome> ListHomes(this Database database) =>
    [
        .. database.Session.Read<KnownHome>(
            """
            SELECT h.home, f.stored_ms AS file_stored, r.time_ms AS retired,
                   (SELECT max(time_ms) FROM walks w WHERE w.home = h.home) AS last_walk
            FROM homes h LEFT JOIN home_files f ON f.home = h.home LEFT JOIN retired r ON r.home = h.home
            """)
            .OrderBy(home => home.Home, StringComparer.Ordinal),
    ];

    /// <summary>The homes, by name, whose gateway has ever reported, and that are not retired.</summary>
    public static IEnumerable<string> HomesWithGateways(this Database database) => database.Session
        .Read<string>("SELECT home FROM status UNION SELECT home FROM health EXCEPT SELECT home FROM retired")
        .Order(StringComparer.Ordinal);

    /// <summary>Returns false when the home was retired already.</summary>
    public static bool RetireHome(this Database database, string name) => database.Session.Execute(
        "INSERT INTO retired (home, time_ms) VALUES ($1, $2) ON CONFLICT DO NOTHING",
        name,
        SystemClock.Instance.GetCurrentInstant().ToUnixTimeMilliseconds()) > 0;

    /// <summary>Returns false when the home was not retired.</summary>
    public static bool ReinstateHome(this Database database, string name) =>
        database.Session.Execute("DELETE FROM retired WHERE home = $1", name) > 0;
}

/// <summary>One home in `gait home list`. These properties are its JSON.</summary>
/// <param name="Home">Its name.</param>
/// <param name="FileStored">When its home file was last stored; null for a home without one.</param>
/// <param name="Retired">When it was retired; null for a home that is watched.</param>
/// <param name="LastWalk">Its latest dated walk.</param>
internal sealed record KnownHome(string Home, Instant? FileStored, Instant? Retired, Instant? LastWalk);
