using Gait.Analysis.Common;
using Gait.Model.Messages;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Quality;

/// <summary>A lasting difference between the speeds of the two directions, in the latest walks.</summary>
internal static class DirectionGap
{
    /// <summary>No gateway raises it, so it is not among <see cref="AlertNames"/>.</summary>
    public const string Name = "directions-differ";

    private const int LatestWalks = 500;
    private const int LeastWalksEachWay = 3;

    /// <summary>Of the mean speed. Sensors that are put up with care leave about 3%.</summary>
    private const double LeastShare = 0.08;

    private const double ChanceOfFalseGap = 0.0001;

    private static readonly AlertAdvice Advice = new(
        "The two directions give different speeds, so the mean depends on which way the person walks more.",
        "Check that the end sensors look straight down, and replace one that sends late. Then calibrate the line, which corrects "
        + "each direction. A difference that stays is the person's own, as when hurrying one way.",
        SkewsSpeed: true);

    public static IEnumerable<LineFault> Of(Observations observations)
    {
        IReadOnlyList<MeasuredWalk> all = observations.Line.Walks;
        UsableWalk[] walks = [.. all.TakeLast(LatestWalks).Where(walk => walk.Scale.Setup == all[^1].Scale.Setup).Select(walk => walk.Walk)];
        (double[] forward, double[] back) = (Speeds(walks, 1), Speeds(walks, -1));
        if (Math.Min(forward.Length, back.Length) < LeastWalksEachWay)
        {
            return [];
        }

        double gap = Gap(walks);
        double error = Math.Sqrt(Math.Max(forward.Variance(), back.Variance()) * ((1.0 / forward.Length) + (1.0 / back.Length)));
        double errors = StudentT.InvCDF(0, 1, forward.Length + back.Length - 2, 1 - (ChanceOfFalseGap / 2));
        double least = LeastShare * walks.Average(walk => walk.Speed);
        bool lasts = Math.Min(Math.Sign(gap) * Gap(walks[..(walks.Length / 2)]), Math.Sign(gap) * Gap(walks[(walks.Length / 2)..])) > least / 2;
        if (!lasts || Math.Abs(gap) < Math.Max(least, errors * error))
        {
            return [];
        }

        (string there, string here) = observations.Home.Line is { } line
            ? ($"toward {line.Sensors[^1]}", $"toward {line.Sensors[0]}")
            : ("forward", "on the return");
        string evidence = $"The two directions differ by {CmS(Math.Abs(gap), 0)} cm/s. Since {InWords(walks[0].Date)}, walks have read "
            + $"{CmS(forward.Mean(), 0)} cm/s {there} and {CmS(back.Mean(), 0)} cm/s {here}.";
        return [new LineFault(new Alert(Name), evidence, Stands: true) { Advice = Advice }];
    }

    private static double[] Speeds(UsableWalk[] walks, int direction) =>
        [.. walks.Where(walk => walk.Source.Direction == direction).Select(walk => walk.Speed)];

    private static double Gap(UsableWalk[] walks) => Speeds(walks, 1).Mean() - Speeds(walks, -1).Mean();
}
