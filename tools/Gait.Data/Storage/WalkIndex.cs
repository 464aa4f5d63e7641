using Gait.Model.Records;

namespace Gait.Data.Storage;

/// <summary>Finds, among many walks, those that start near a given one.</summary>
internal sealed class WalkIndex
{
    private readonly Dictionary<long, List<Walk>> _byWindow = [];

    public WalkIndex(IEnumerable<Walk> walks)
    {
        foreach (Walk walk in walks)
        {
            Add(walk);
        }
    }

    public void Add(Walk walk)
    {
        if (walk.UtcMs / SameWalk.WindowMs is { } window)
        {
            _byWindow.TryAdd(window, []);
            _byWindow[window].Add(walk);
        }
    }

    /// <summary>The first that is the <paramref name="same"/> as a dated walk, or null.</summary>
    public Walk? Find(Walk walk, Func<Walk, Walk, bool> same)
    {
        long window = walk.UtcMs!.Value / SameWalk.WindowMs;
        return new[] { window, window - 1, window + 1 }
            .SelectMany(near => _byWindow.GetValueOrDefault(near) ?? [])
            .FirstOrDefault(other => same(walk, other));
    }
}
