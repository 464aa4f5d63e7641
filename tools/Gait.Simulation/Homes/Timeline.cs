namespace Gait.Simulation.Homes;

/// <summary>Joins streams that are each in time order.</summary>
internal static class Timeline
{
    public static IEnumerable<T> Merge<T>(IEnumerable<T> first, IEnumerable<T> second, Func<T, long> timeOf)
    {
        using IEnumerator<T> other = second.GetEnumerator();
        bool more = other.MoveNext();
        foreach (T item in first)
        {
            for (; more && timeOf(other.Current) < timeOf(item); more = other.MoveNext())
            {
                yield return other.Current;
            }

            yield return item;
        }

        for (; more; more = other.MoveNext())
        {
            yield return other.Current;
        }
    }
}
