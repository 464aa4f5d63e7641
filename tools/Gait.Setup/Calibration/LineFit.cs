using Gait.Model.Homes;
using GatewayFirmware.Gait;

namespace Gait.Setup.Calibration;

/// <summary>Hagler's calibration, on the firmware's own estimator so that the model means on the board what it means here.</summary>
internal static class LineFit
{
    public const int FewestEachWay = 8;
    public const int FewestCompleteEachWay = 4;

    // The estimator answers in whole mm/s, so it is run at its largest c and scaled back.
    private const int ProbeCMmS = HomeLimits.MaxCMmS;

    private static readonly double[] Rhos = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9, 1, 1.2, 1.5, 2, 3, 5, 10];

    public static LineModel Fit(IReadOnlyList<PairedWalk> pairs, double rho) => new(
        rho,
        FitDirection([.. pairs.Where(pair => pair.Walk.Direction > 0)], rho),
        FitDirection([.. pairs.Where(pair => pair.Walk.Direction < 0)], rho));

    /// <summary>
    /// Eq. 13 and 14: the ρ at which the lines, each with its own best c, have the least mean squared error on average.
    /// </summary>
    public static double FitRho(IReadOnlyList<IReadOnlyList<PairedWalk>> lines) =>
        Rhos.MinBy(rho => lines.Average(pairs => MeanSquaredError(pairs, Fit(pairs, rho))));

    public static double SpeedMmS(LineModel model, PairedWalk pair)
    {
        DirectionModel way = pair.Walk.Direction > 0 ? model.Forward : model.Return;
        return way.CMmS * SpeedPerC(way.GapsMs, pair, model.Rho);
    }

    private static double MeanSquaredError(IReadOnlyList<PairedWalk> pairs, LineModel model) =>
        pairs.Average(pair => Math.Pow(SpeedMmS(model, pair) - pair.TrueMmS, 2));

    private static DirectionModel FitDirection(PairedWalk[] pairs, double rho)
    {
        int?[][] complete = [.. pairs.Where(pair => pair.IsComplete).Select(pair => pair.TimesMs)];
        int[] gapsMs =
        [
            .. Enumerable.Range(0, complete[0].Length - 1)
                .Select(gap => (int)Math.Round(complete.Average(at => (at[gap + 1] - at[gap])!.Value))),
        ];

        // Eq. 12, in which -b/ρ is the estimate at c = 1.
        double c = pairs.Sum(pair => pair.TrueMmS * pair.TrueMmS) / pairs.Sum(pair => pair.TrueMmS * SpeedPerC(gapsMs, pair, rho));
        return new DirectionModel(gapsMs, (int)Math.Round(c));
    }

    private static double SpeedPerC(IReadOnlyList<int> meanGapsMs, PairedWalk pair, double rho)
    {
        // Where a middle sensor is missing, its two gaps merge.
        int?[] at = pair.TimesMs;
        int[] heard = [.. Enumerable.Range(0, at.Length).Where(sensor => at[sensor] is not null)];
        (int From, int To)[] rows = [.. heard.Zip(heard.Skip(1))];
        int[] means = Array.ConvertAll(rows, row => meanGapsMs.Take(row.From..row.To).Sum());
        int[] gaps = Array.ConvertAll(rows, row => (at[row.To] - at[row.From])!.Value);
        return SpeedEstimator.SpeedMmS(means, gaps, rows.Length, (int)Math.Round(rho * 1000), ProbeCMmS * 1000L) / (double)ProbeCMmS;
    }
}
