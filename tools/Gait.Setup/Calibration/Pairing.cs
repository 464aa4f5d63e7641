using Gait.Model;
using Gait.Model.Records;
using MathNet.Numerics.Statistics;

namespace Gait.Setup.Calibration;

/// <summary>Reference walks matched with the line's, although the two clocks differ.</summary>
/// <param name="Pairs">The matches, in time order.</param>
/// <param name="OffsetMs">How far the reference's clock is ahead.</param>
internal sealed record Pairing(IReadOnlyList<PairedWalk> Pairs, long OffsetMs)
{
    public const long SearchMs = 120_000;

    // People note a walk's time a little before or after it.
    public const long ToleranceMs = 6000;

    public const double LogSpeedSd = 0.1;
    public const double WorthOfAPair = 4;
    public const double WorstMisfit = 3;

    private const double TimeSdMs = 2500;
    private const long StepMs = 500;

    /// <param name="references">The reference's walks.</param>
    /// <param name="walks">The line's walks.</param>
    /// <param name="knownOffsetMs">The offset to within a few seconds, or null to search for it.</param>
    public static Pairing Of(IReadOnlyList<ReferenceWalk> references, IEnumerable<Walk> walks, long? knownOffsetMs = null)
    {
        Walk[] dated = [.. walks.Where(walk => walk.UtcMs is not null).OrderBy(walk => walk.UtcMs)];
        if (MinutePairing.IsNeeded(references))
        {
            return MinutePairing.Of(references, dated, knownOffsetMs);
        }

        long[] timesMs = Array.ConvertAll(dated, walk => walk.UtcMs!.Value);
        long reachMs = knownOffsetMs is null ? SearchMs : ToleranceMs;
        (Pairing Pairing, double Score)[] tried =
        [
            .. Enumerable.Range(0, (int)(2 * reachMs / StepMs) + 1)
                .Select(step => At((knownOffsetMs ?? 0) - reachMs + (step * StepMs), references, dated, timesMs))
                .Select(pairing => (Pairing: pairing, Score: pairing.Score()))
                .OrderByDescending(option => option.Score),
        ];

        // Walks at a steady rhythm also line up when shifted by one; then only their speeds tell the shifts apart.
        (Pairing best, double score) = tried[0];
        (Pairing? rival, double rivalScore) = tried.FirstOrDefault(
            option => Math.Abs(option.Pairing.OffsetMs - best.OffsetMs) > 2 * ToleranceMs);
        if (best.Pairs.Count >= 2 * LineFit.FewestEachWay && rival is not null && score - rivalScore < WorthOfAPair / 2)
        {
            throw new BadInputException(
                $"The reference's clock could be {best.OffsetMs / 1000.0:0} s or {rival.OffsetMs / 1000.0:0} s ahead: "
                + "both pair the walks equally well. Compare the clocks, and give --offset SECONDS.");
        }

        return best;
    }

    private static Pairing At(long offsetMs, IReadOnlyList<ReferenceWalk> references, Walk[] walks, long[] timesMs)
    {
        var near = new List<(long ApartMs, PairedWalk Pair)>();
        foreach (ReferenceWalk reference in references)
        {
            long atMs = reference.UtcMs - offsetMs;
            int found = Array.BinarySearch(timesMs, atMs - ToleranceMs);
            for (int i = found < 0 ? ~found : found; i < timesMs.Length && timesMs[i] <= atMs + ToleranceMs; i++)
            {
                near.Add((Math.Abs(timesMs[i] - atMs), new PairedWalk(walks[i], reference)));
            }
        }

        IEnumerable<PairedWalk> closest = near.OrderBy(option => option.ApartMs).Select(option => option.Pair)
            .DistinctBy(pair => pair.Reference)
            .DistinctBy(pair => pair.Walk.UtcMs);
        return new Pairing([.. closest.OrderBy(pair => pair.Walk.UtcMs)], offsetMs);
    }

    private double Score()
    {
        double usual = Pairs.Select(pair => pair.LogRatio).Median();
        return Pairs.Sum(pair =>
        {
            double late = (pair.Reference.UtcMs - OffsetMs - pair.Walk.UtcMs!.Value) / TimeSdMs;
            double fast = (pair.LogRatio - usual) / LogSpeedSd;
            return WorthOfAPair - Math.Min(WorstMisfit, ((late * late) + (fast * fast)) / 2);
        });
    }
}
