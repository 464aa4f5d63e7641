using Gait.Backend.Storage.Engines;
using Gait.Formats.Records;
using Gait.Formats.Time;

namespace Gait.Backend.Storage;

/// <summary>
/// Adds imported walks. A file's identities cannot be trusted: overlapping files give one walk two, and files that start
/// together give two walks one. So content decides what is new, and a new walk whose identity is taken gets another.
/// </summary>
internal sealed class WalkMerge
{
    /// <summary>The epoch of walks that the database numbered itself. Offer a walk with it to have it numbered.</summary>
    public const string ImportEpoch = "ffffffff";

    private readonly Dictionary<(string Epoch, long Seq), Walk> _byIdentity = [];
    private readonly Dictionary<long, List<Walk>> _byWindow = [];

    public static MergeCount Add(Session session, string home, IReadOnlyList<Walk> walks, string? line)
    {
        var merge = new WalkMerge();
        var named = WalkTable.ByIdentity(session, walks.Where(walk => walk.Epoch != ImportEpoch).Select(walk => (home, walk)));
        IEnumerable<Walk> undated = walks.Any(walk => walk.UtcMs is null) ? WalkTable.Undated(session, home) : [];
        IEnumerable<Walk> near = WalkTable.InRanges(session, home, Surroundings(walks));
        foreach (Walk stored in near.Concat(named.Select(found => found.Value)).Concat(undated))
        {
            merge.Remember(stored);
        }

        long lastSeq = WalkTable.LastSeq(session, home, ImportEpoch);
        long otherSpeed = 0;
        List<(string Home, Walk Walk)> added = [];
        foreach (Walk walk in walks)
        {
            if (merge.FindTwin(walk) is { } twin)
            {
                otherSpeed += twin.SpeedMmS == walk.SpeedMmS ? 0 : 1;
                continue;
            }

            Walk fresh = merge.NeedsNumber(walk) ? walk with { Epoch = ImportEpoch, Seq = ++lastSeq } : walk;
            merge.Remember(fresh);
            added.Add((home, fresh));
        }

        // Walks that were stored already keep the line that they were measured on.
        if (line is not null && added.Min(row => row.Walk.UtcMs) is { } firstUtcMs)
        {
            LineHistoryTable.Note(session, [(home, firstUtcMs, line)]);
        }

        int inserted = WalkTable.Insert(session, added);
        return new MergeCount(inserted, walks.Count - inserted, otherSpeed);
    }

    private static IEnumerable<TimeRange> Surroundings(IReadOnlyList<Walk> walks) =>
        TimeRuns.Around(walks.Select(walk => walk.UtcMs).OfType<long>().Order(), SameWalk.WindowMs);

    private bool NeedsNumber(Walk walk) => walk.Epoch == ImportEpoch || _byIdentity.ContainsKey((walk.Epoch, walk.Seq));

    private Walk? FindTwin(Walk walk)
    {
        // An exported row, whose time a spreadsheet may have rounded, or a walk that has no time to go by.
        if (walk.Epoch != ImportEpoch
            && (walk.AtMs.Count == 0 || walk.UtcMs is null)
            && _byIdentity.TryGetValue((walk.Epoch, walk.Seq), out Walk? namesake)
            && SameWalk.UnderOneIdentity(walk, namesake))
        {
            return namesake;
        }

        if (walk.UtcMs / SameWalk.WindowMs is not { } window)
        {
            // Where its identity is taken, an earlier import has renumbered it.
            IEnumerable<Walk> renumbered = _byIdentity.Values.Where(stored => stored is { Epoch: ImportEpoch, UtcMs: null });
            return NeedsNumber(walk) ? renumbered.FirstOrDefault(stored => SameWalk.UnderOneIdentity(walk, stored)) : null;
        }

        return new[] { window, window - 1, window + 1 }
            .SelectMany(near => _byWindow.GetValueOrDefault(near) ?? [])
            .FirstOrDefault(stored => SameWalk.ByContent(walk, stored));
    }

    private void Remember(Walk walk)
    {
        if (_byIdentity.TryAdd((walk.Epoch, walk.Seq), walk) && walk.UtcMs / SameWalk.WindowMs is { } window)
        {
            _byWindow.TryAdd(window, []);
            _byWindow[window].Add(walk);
        }
    }
}
