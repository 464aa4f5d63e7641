using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>Makes a source's stored walks those of its latest replay. A walk that is stored from elsewhere stays, and is not added again.</summary>
internal static class WalkUpdate
{
    public static void Apply(Session session, string home, string source, TimeRange range, List<Walk> measured, ReplayResults results)
    {
        var table = new ImportedWalks(session, home);
        List<(Walk Walk, string? Source)> imported = table.Read(range);
        List<Walk> own = [.. imported.Where(stored => stored.Source == source).Select(stored => stored.Walk)];
        HashSet<(string, long)> ownIdentities = [.. own.Select(walk => (walk.Epoch, walk.Seq))];
        IEnumerable<TimeRange> near = TimeRuns.Around(measured.Select(walk => walk.UtcMs!.Value).Order(), SameWalk.WindowMs);
        var others = new WalkIndex(WalkTable.InRanges(session, home, near).Where(walk => !ownIdentities.Contains((walk.Epoch, walk.Seq))));
        var before = new WalkIndex(own);
        Func<long, bool> isUnderOtherLine = OtherLinesOfVersion1(session, home, source, imported);

        HashSet<Walk> unchanged = new(ReferenceEqualityComparer.Instance);
        List<Walk> added = [];
        foreach (Walk walk in measured)
        {
            if (before.Find(walk, IsIdentical) is { } same && unchanged.Add(same))
            {
                continue;
            }

            Walk? earlier = before.Find(walk, SameWalk.AtOneTime);
            Walk? twin = earlier is null ? others.Find(walk, SameWalk.AtOneTime) : null;
            if (earlier is null && (twin is not null || isUnderOtherLine(walk.UtcMs!.Value)))
            {
                results.Known(walk, hasOtherSpeed: twin?.SpeedMmS != walk.SpeedMmS);
                continue;
            }

            added.Add(walk);
            if (earlier is null)
            {
                results.Added(walk);
            }
            else if (!IsMeasuredAlike(walk, earlier))
            {
                results.Changed++;
            }
        }

        List<Walk> removed = [.. own.Where(walk => !unchanged.Contains(walk))];
        var after = new WalkIndex(measured);
        results.Dropped += removed.Count(walk => after.Find(walk, SameWalk.AtOneTime) is null);
        table.Change(removed, added, source);
    }

    private static bool IsMeasuredAlike(Walk a, Walk b) =>
        (a.UtcMs, a.Direction, a.SpeedMmS, a.Flags) == (b.UtcMs, b.Direction, b.SpeedMmS, b.Flags) && a.AtMs.SequenceEqual(b.AtMs);

    private static bool IsIdentical(Walk measured, Walk stored) => IsMeasuredAlike(measured, stored)
        && (stored.Epoch == WalkMerge.ImportEpoch || (measured.Epoch, measured.Seq) == (stored.Epoch, stored.Seq));

    /// <summary>
    /// Version 1 kept no inputs, so the time that it measured with another line shows only as lying between two of its walks. Adding
    /// walks there would mix two lines.
    /// </summary>
    private static Func<long, bool> OtherLinesOfVersion1(Session session, string home, string source, List<(Walk Walk, string? Source)> imported)
    {
        List<(long UtcMs, string Line)> history = LineHistoryTable.Read(session, home);
        long[] timesMs =
        [
            .. imported.Where(stored => stored is { Source: null, Walk.AtMs.Count: > 0 }).Select(stored => stored.Walk.UtcMs!.Value)
                .Where(utcMs => LineHistoryTable.InForce(history, utcMs) is { } line && line != SourceName.LineOf(source)),
        ];
        return utcMs => ~Array.BinarySearch(timesMs, utcMs) is > 0 and int next && next < timesMs.Length
            && timesMs[next] - timesMs[next - 1] < LocalCalendar.DayMs;
    }
}
