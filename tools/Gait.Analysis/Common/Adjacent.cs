namespace Gait.Analysis.Common;

internal static class Adjacent
{
    /// <summary>Groups the neighbours that share a key. Unlike GroupBy, it holds one group at a time.</summary>
    public static IEnumerable<T[]> GroupAdjacent<T, TKey>(this IEnumerable<T> items, Func<T, TKey> keyOf)
        where TKey : IEquatable<TKey>
    {
        List<T> group = [];
        foreach (T item in items)
        {
            if (group.Count > 0 && !keyOf(item).Equals(keyOf(group[0])))
            {
                yield return [.. group];
                group.Clear();
            }

            group.Add(item);
        }

        if (group.Count > 0)
        {
            yield return [.. group];
        }
    }
}
