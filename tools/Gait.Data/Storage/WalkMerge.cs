using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage;

/// <summary>
/// Adds imported walks. A file's identities cannot be trusted: overlapping files give one walk two, and files that start
/// together give two walks one. So content decides what is new, and a new walk whose identity is taken gets another.
/// </summary>
internal sealed class WalkMerge
{
    /// <summary>The epoch of walks that the database numbered itself. Offer a walk with it to have it numbered.</summary>
    public const string ImportEpoch = "ffffffff";

    private readonly Dictionary<(string Epoch, long Seq), Walk> _byIdentity = [];
    private readonly WalkIndex _byTime = new([]);

    public static MergeCount Add(Session session, string home, IReadOnlyList<Walk> walks)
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

        int inserted = WalkTable.Insert(session, added);
        return new MergeCount(inserted, walks.Count - inserted, otherSpeed);
    }

    /// <summary>Adds walks that are known to be new, and returns them with the identities that they were given.</summary>
    public static List<Walk> Insert(Session session, string home, IReadOnlyList<Walk> walks)
    {
        HashSet<int> taken = [.. WalkTable.ByIdentity(session, walks.Select(walk => (home, walk))).Select(found => found.Index)];
        long lastSeq = WalkTable.LastSeq(session, home, ImportEpoch);
        List<Walk> named =
            [.. walks.Select((walk, index) => taken.Contains(index) ? walk with { Epoch = ImportEpoch, Seq = ++lastSeq } : walk)];
        WalkTable.Insert(session, [.. named.Select(walk => (home, walk))]);
        return named;
    }

    private static IEnumerable<TimeRange> Surroundings(IReadOnlyList<Walk> walks) =>
        TimeRuns.Around(walks.Select(walk => walk.UtcMs).OfType<long>().Order(), SameWalk.WindowMs);

    private bool NeedsNumber(Walk walk) => walk.Epoch == ImportEpoch || _byIdentity.ContainsKey((walk.Epoch, walk.Seq));

    private Walk? FindTwin(Walk walk)
    {
        // An exported row, whose time a spreadsheet may have rounded, or a walk that has no time to go by.
        if (walk.Epoch != ImportEpoch
            && (walk.AtMs.Count == 0 || walk.UtcMs is null)
            && _byIdentity.TryGetValue((walk.Epoch, walk.Seq), out Walk? match)
            && SameWalk.UnderOneIdentity(walk, match))
        {
            return match;
        }

        if (walk.UtcMs is null)
        {
            // Where its identity is taken, an earlier import has renumbered it.
            IEnumerable<Walk> renumbered = _byIdentity.Values.Where(stored => stored is { Epoch: ImportEpoch, UtcMs: null });
            return NeedsNumber(walk) ? renumbered.FirstOrDefault(stored => SameWalk.UnderOneIdentity(walk, stored)) : null;
        }

        return _byTime.Find(walk, SameWalk.ByContent);
    }

    private void Remember(Walk walk)
    {
        if (_byIdentity.TryAdd((walk.Epoch, walk.Seq), walk))
        {
            _byTime.Add(walk);
        }
    }
}
