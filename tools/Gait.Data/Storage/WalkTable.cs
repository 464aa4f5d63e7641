using System.Globalization;
using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage;

internal static class WalkTable
{
    private const string Select = "SELECT epoch, seq, time_ms, direction, speed_mm_s, at_ms, flags, tag FROM walks WHERE home = $1";
    private const string InRange = $"{Select} AND time_ms >= $2 AND time_ms < $3";

    /// <summary>Passes over a walk whose identity is taken, and returns how many were stored.</summary>
    public static int Insert(Session session, IReadOnlyList<(string Home, Walk Walk)> walks) => session.ExecuteRows(
        "INSERT INTO walks (home, epoch, seq, time_ms, direction, speed_mm_s, at_ms, flags, tag) {rows} ON CONFLICT DO NOTHING",
        new Rows<(string Home, Walk Walk)>(walks)
            .Text(row => row.Home)
            .Text(row => row.Walk.Epoch)
            .Number(row => row.Walk.Seq)
            .Number(row => row.Walk.UtcMs)
            .Number(row => row.Walk.Direction)
            .Number(row => row.Walk.SpeedMmS)
            .Text(row => FormatTimes(row.Walk.AtMs))
            .Number(row => (int)row.Walk.Flags)
            .Text(row => row.Walk.Tag));

    public static IEnumerable<Walk> Read(Session session, string home, TimeRange range)
    {
        IEnumerable<Walk> dated =
            session.Read<Row>($"{InRange} ORDER BY time_ms, epoch, seq", home, range.FromUtcMs, range.UntilUtcMs).Select(row => row.Walk);
        return range == Period.All ? dated.Concat(Undated(session, home)) : dated;
    }

    public static IEnumerable<Walk> Undated(Session session, string home) =>
        session.Read<Row>($"{Select} AND time_ms IS NULL ORDER BY epoch, seq", home).Select(row => row.Walk);

    /// <summary>The walks that were dated in the future when they arrived, or that lie beyond a horizon.</summary>
    public static IEnumerable<Walk> Ahead(Session session, string home, long horizonUtcMs) => session
        .Read<Row>(
            $"""
            {Select} AND flags >= {(int)WalkFlag.DatedAhead} AND flags & {(int)WalkFlag.DatedAhead} <> 0 AND time_ms < $2
            UNION ALL {Select} AND time_ms >= $2 ORDER BY epoch, seq
            """,
            home,
            horizonUtcMs)
        .Select(row => row.Walk);

    /// <summary>The stored walks that have the identities of these, each with the index of the one that named it.</summary>
    public static List<(int Index, Walk Value)> ByIdentity(Session session, IEnumerable<(string Home, Walk Walk)> walks) => session
        .ReadEach<Row>(
            $"{Select} AND epoch = $2 AND seq = $3", [.. walks.Select(row => new object[] { row.Home, row.Walk.Epoch, row.Walk.Seq })])
        .ConvertAll(found => (found.Index, found.Value.Walk));

    public static IEnumerable<Walk> InRanges(Session session, string home, IEnumerable<TimeRange> ranges) => session
        .ReadEach<Row>(InRange, [.. ranges.Select(range => new object[] { home, range.FromUtcMs, range.UntilUtcMs })])
        .Select(found => found.Value.Walk);

    public static long LastSeq(Session session, string home, string epoch) =>
        session.Number("SELECT max(seq) FROM walks WHERE home = $1 AND epoch = $2", home, epoch) ?? 0;

    private static string FormatTimes(IReadOnlyList<int?> atMs) =>
        $"[{string.Join(',', atMs.Select(ms => ms?.ToString(CultureInfo.InvariantCulture) ?? "null"))}]";

    private static int?[] ParseTimes(string json) =>
    [
        .. json.Split(['[', ',', ']'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(ms => ms == "null" ? (int?)null : int.Parse(ms, CultureInfo.InvariantCulture)),
    ];

    private sealed record Row(string Epoch, long Seq, long? TimeMs, int Direction, int SpeedMmS, string AtMs, WalkFlag Flags, string? Tag)
    {
        public Walk Walk => new(Epoch, Seq, TimeMs, Direction, SpeedMmS, ParseTimes(AtMs), Flags) { Tag = Tag };
    }
}
