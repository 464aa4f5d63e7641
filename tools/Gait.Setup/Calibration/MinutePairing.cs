using Gait.Model;
using Gait.Model.Records;
using MathNet.Numerics.Statistics;

namespace Gait.Setup.Calibration;

/// <summary>
/// Pairs a reference whose times are whole minutes, as gait mats export them. Each row takes a walk of its minute, and the rows
/// keep their order. Where that leaves a choice, as when the mat missed a walk, the speeds decide.
/// </summary>
internal static class MinutePairing
{
    private const long MinuteMs = 60_000;
    private const long StepMs = 5000;

    public static bool IsNeeded(IReadOnlyList<ReferenceWalk> references) =>
        references.Count > 1 && references.All(reference => reference.UtcMs % MinuteMs == 0);

    /// <param name="references">The reference's walks, in the order in which they were walked.</param>
    /// <param name="walks">The line's walks, dated and in time order.</param>
    /// <param name="knownOffsetMs">How far the reference's clock is ahead, or null to search for it.</param>
    public static Pairing Of(IReadOnlyList<ReferenceWalk> references, Walk[] walks, long? knownOffsetMs)
    {
        long reachMs = knownOffsetMs is null ? Pairing.SearchMs : 0;
        long[] timesMs = Array.ConvertAll(walks, walk => walk.UtcMs!.Value);
        (Pairing Pairing, double Score)[] tried =
        [
            .. Enumerable.Range(0, (int)(2 * reachMs / StepMs) + 1)
                .Select(step => At((knownOffsetMs ?? 0) - reachMs + (step * StepMs), references, walks, timesMs))
                .OrderByDescending(option => (Math.Round(option.Score, 6), -Math.Abs(option.Pairing.OffsetMs))),
        ];
        (Pairing best, double score) = tried[0];
        (Pairing? rival, double rivalScore) = tried.FirstOrDefault(option => option.Pairing.Pairs.Intersect(best.Pairs).Count() * 2 < best.Pairs.Count);
        if (best.Pairs.Count >= 2 * LineFit.FewestEachWay && rival is not null && score - rivalScore < Pairing.WorthOfAPair / 2)
        {
            throw new BadInputException(
                $"The reference's times are whole minutes, and its clock could be {best.OffsetMs / 1000} s or {rival.OffsetMs / 1000} s "
                + "ahead: both pair the walks equally well. Compare the clocks, and give --offset SECONDS.");
        }

        return best;
    }

    private static (Pairing Pairing, double Score) At(long offsetMs, IReadOnlyList<ReferenceWalk> references, Walk[] walks, long[] timesMs)
    {
        List<(int Row, int Walk, PairedWalk Pair)> options = [];
        foreach ((int row, ReferenceWalk reference) in references.Index())
        {
            long fromMs = reference.UtcMs - offsetMs - Pairing.ToleranceMs;
            int found = Array.BinarySearch(timesMs, fromMs);
            for (int i = found < 0 ? ~found : found; i < timesMs.Length && timesMs[i] < fromMs + MinuteMs + (2 * Pairing.ToleranceMs); i++)
            {
                options.Add((row, i, new PairedWalk(walks[i], reference)));
            }
        }

        // An uncalibrated line reads all speeds high or low. A first pairing tells by how much.
        double usual = Chain(options, options.Select(option => option.Pair.LogRatio).Median()).Pairs.Select(pair => pair.LogRatio).Median();
        (List<PairedWalk> pairs, double score) = Chain(options, usual);
        return (new Pairing(pairs, offsetMs), score);
    }

    /// <summary>The best choice of options in which both the rows and the walks go forward.</summary>
    private static (List<PairedWalk> Pairs, double Score) Chain(List<(int Row, int Walk, PairedWalk Pair)> options, double usualLogRatio)
    {
        var best = new (double Score, int Previous)[options.Count];
        (double Score, int Previous) overall = (0, -1);
        for (int i = 0; i < options.Count; i++)
        {
            (double Score, int Previous) before = (0, -1);
            for (int j = 0; j < i; j++)
            {
                bool precedes = options[j].Row < options[i].Row && options[j].Walk < options[i].Walk;
                before = precedes && best[j].Score > before.Score ? (best[j].Score, j) : before;
            }

            double fast = (options[i].Pair.LogRatio - usualLogRatio) / Pairing.LogSpeedSd;
            best[i] = (before.Score + Pairing.WorthOfAPair - Math.Min(Pairing.WorstMisfit, fast * fast / 2), before.Previous);
            overall = best[i].Score > overall.Score ? (best[i].Score, i) : overall;
        }

        List<PairedWalk> pairs = [];
        for (int i = overall.Previous; i >= 0; i = best[i].Previous)
        {
            pairs.Insert(0, options[i].Pair);
        }

        return (pairs, overall.Score);
    }
}
