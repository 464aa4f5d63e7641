using Gait.Data.Storage.Engines;
using NodaTime;

namespace Gait.Data.Storage;

/// <summary>One change that a person made. These properties are its JSON in `gait audit`.</summary>
/// <param name="Time">When.</param>
/// <param name="Who">A login's name, or the account that ran a command.</param>
/// <param name="Home">Null for a change that is about no home.</param>
/// <param name="What">A sentence.</param>
internal sealed record AuditEntry(Instant Time, string Who, string? Home, string What);

/// <summary>Who changed what. Erasing a home removes its entries too.</summary>
internal static class AuditLog
{
    /// <summary>Who makes a change by running a command. No login can have this name.</summary>
    public static string CommandUser => $"{Environment.UserName} (command line)";

    /// <summary>Makes a change and records it, both or neither. Nothing is recorded when the change returns false.</summary>
    public static bool Audited(this Session session, string who, string? home, string what, Func<bool> change) =>
        session.InTransaction(() => change() && session.Audit(who, home, what));

    /// <summary>Records a change that has been made. It returns true.</summary>
    public static bool Audit(this Session session, string who, string? home, string what) => session.Execute(
        "INSERT INTO audit (time_ms, who, home, what) VALUES ($1, $2, $3, $4)",
        SystemClock.Instance.GetCurrentInstant().ToUnixTimeMilliseconds(),
        who,
        home,
        what) > 0;

    public static int Count(Session session, string? home) =>
        (int)session.Number("SELECT count(*) FROM audit WHERE $1 IN ('', home)", home ?? "")!;

    /// <summary>The newest first; of one home, or of all and none.</summary>
    public static List<AuditEntry> Read(Session session, string? home, long skip = 0, long take = long.MaxValue) =>
    [
        .. session.Read<AuditEntry>(
            $"SELECT time_ms AS time, who, home, what FROM audit WHERE $1 IN ('', home) ORDER BY time_ms DESC, {session.RowId} DESC "
            + "LIMIT $2 OFFSET $3",
            home ?? "",
            take,
            skip),
    ];
}
