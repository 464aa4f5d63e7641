namespace Gait.Server.Watching;

/// <summary>Most gateways fell silent together, as when the broker is up but the homes cannot reach it.</summary>
/// <param name="FromMs">When the first of them was last heard.</param>
/// <param name="Homes">How many they are.</param>
internal sealed record CommonSilence(long FromMs, int Homes)
{
    /// <summary>Two rounds of health reports.</summary>
    private const long TogetherMs = 20 * 60_000;

    /// <summary>All of them have passed this before the first is silent for long enough to be raised on its own.</summary>
    private const long UnheardMs = 25 * 60_000;

    private const int FewestHomes = 3;

    /// <summary>The latest span in which more than half of the gateways that were still being heard were heard for the last time.</summary>
    public static CommonSilence? Find(IEnumerable<long> heardMs, long nowMs)
    {
        long[] latestFirst = [.. heardMs.OrderDescending()];
        CommonSilence? found = null;
        int first = latestFirst.Count(ms => nowMs - ms < UnheardMs);
        for (int last = first; last < latestFirst.Length; last++)
        {
            if (found is not null && latestFirst[first] - latestFirst[last] > TogetherMs)
            {
                break;
            }

            while (latestFirst[first] - latestFirst[last] > TogetherMs)
            {
                first++;
            }

            int homes = last - first + 1;
            found = homes >= FewestHomes && homes > first ? new CommonSilence(latestFirst[last], homes) : null;
        }

        return found;
    }

    public bool Covers(long heardMs) => heardMs >= FromMs && heardMs <= FromMs + TogetherMs;
}
