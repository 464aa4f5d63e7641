using Gait.Analysis.Common;
using Gait.Model.Conditions;
using MathNet.Numerics.Statistics;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Line;

/// <summary>A lasting difference between the speeds of the two directions, in the latest walks.</summary>
internal static class DirectionGap
{
    private const int LatestWalks = 500;

    /// <summary>This runs every day, so it waits until each direction's spread is known.</summary>
    private const int LeastWalksEachWay = 15;

    public static IEnumerable<Condition> Of(Observations observations)
    {
        IReadOnlyList<MeasuredWalk> all = observations.Measured;
        UsableWalk[] walks = [.. all.TakeLast(LatestWalks).Where(walk => walk.Scale == all[^1].Scale).Select(walk => walk.Walk)];
        (double[] forward, double[] back) = (Speeds(walks, 1), Speeds(walks, -1));
        if (Math.Min(forward.Length, back.Length) < LeastWalksEachWay || !DirectionRule.Differ(Summary(forward), Summary(back)))
        {
            yield break;
        }

        double gap = Gap(walks);
        double inEachHalf = Math.Min(Math.Sign(gap) * Gap(walks[..(walks.Length / 2)]), Math.Sign(gap) * Gap(walks[(walks.Length / 2)..]));
        if (inEachHalf > DirectionRule.LeastShare / 2 * walks.Average(walk => walk.Speed))
        {
            (string there, string here) = observations.Home.Line is { } line
                ? ($"toward {line.Sensors[^1]}", $"toward {line.Sensors[0]}")
                : ("forward", "on the return");
            yield return new Condition(Catalogue.DirectionsDiffer)
            {
                FromUtcMs = walks[0].UtcMs,
                FoundUtcMs = walks[^1].UtcMs,
                Evidence = $"The two directions differ by {CmS(Math.Abs(gap), 0)} cm/s. Since {InWords(walks[0].Date)}, walks have read "
                    + $"{CmS(forward.Mean(), 0)} cm/s {there} and {CmS(back.Mean(), 0)} cm/s {here}.",
            };
        }
    }

    private static (long, double, double) Summary(double[] speeds) => (speeds.Length, speeds.Mean(), speeds.StandardDeviation());

    private static double[] Speeds(UsableWalk[] walks, int direction) =>
        [.. walks.Where(walk => walk.Source.Direction == direction).Select(walk => walk.Speed)];

    private static double Gap(UsableWalk[] walks) => Speeds(walks, 1).Mean() - Speeds(walks, -1).Mean();
}
