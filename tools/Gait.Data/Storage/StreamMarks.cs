using System.Runtime.InteropServices;

namespace Gait.Data.Storage;

/// <summary>News of how far gateways have numbered and sent their records. Only the highest for each stream is kept.</summary>
internal sealed class StreamMarks
{
    /// <summary>Far more records than any gateway makes in its life. A higher seq says nothing about those before it.</summary>
    public const long HighestLikelySeq = 100_000_000;

    /// <summary>No report is overtaken by so many records.</summary>
    public const int Overtaking = 100;

    private readonly Dictionary<StreamKey, (long MadeTo, long SentTo)> _highest = [];

    public void Add(StreamKey key, long madeTo, long sentTo)
    {
        if (madeTo > HighestLikelySeq)
        {
            return;
        }

        ref (long MadeTo, long SentTo) known = ref CollectionsMarshal.GetValueRefOrAddDefault(_highest, key, out _);
        known = (Math.Max(known.MadeTo, madeTo), Math.Max(known.SentTo, sentTo));
    }

    public bool IsEmpty => _highest.Count == 0;

    public long MadeTo(StreamKey key) => _highest.GetValueOrDefault(key).MadeTo;

    public void Clear() => _highest.Clear();

    /// <summary>Collectors that lock rows in one order do not deadlock.</summary>
    public List<(StreamKey Key, long MadeTo, long SentTo)> InOrder() =>
    [
        .. _highest
            .Select(mark => (mark.Key, mark.Value.MadeTo, mark.Value.SentTo))
            .OrderBy(mark => $"{mark.Key.Home}/{mark.Key.Stream}/{mark.Key.Epoch}", StringComparer.Ordinal),
    ];
}
