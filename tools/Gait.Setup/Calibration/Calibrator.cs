using Gait.Model.Homes;

namespace Gait.Setup.Calibration;

/// <summary>Fits one or several lines, and cross-validates the whole fit, ρ included.</summary>
internal static class Calibrator
{
    public const int Folds = 10;

    /// <param name="sets">The lines.</param>
    /// <param name="rho">Null to fit it across several lines. One line says too little about ρ, and keeps its own.</param>
    public static CalibratedLine[] Calibrate(IReadOnlyList<CalibrationSet> sets, double? rho = null)
    {
        rho ??= sets is [var only] ? only.Home.Line!.Model?.Rho ?? HomeLimits.DefaultRho : null;
        LineModel[] Fit(IReadOnlyList<PairedWalk>[] lines)
        {
            double chosen = rho ?? LineFit.FitRho(lines);
            return Array.ConvertAll(lines, pairs => LineFit.Fit(pairs, chosen));
        }

        int[][] folds = [.. sets.Select(set => Deal(set.Pairs))];
        LineModel[][] without =
        [
            .. Enumerable.Range(0, Folds).Select(fold => Fit(
                [.. sets.Select((set, line) => set.Pairs.Where((_, walk) => folds[line][walk] != fold).ToArray())])),
        ];
        LineModel[] models = Fit([.. sets.Select(set => set.Pairs)]);
        return
        [
            .. sets.Select((set, line) => new CalibratedLine(
                set, models[line], [.. set.Pairs.Select((pair, walk) => LineFit.SpeedMmS(without[folds[line][walk]][line], pair))])),
        ];
    }

    /// <summary>Each walk's fold. They are dealt out by kind, so that no fold takes all of a direction's complete walks.</summary>
    private static int[] Deal(IReadOnlyList<PairedWalk> pairs)
    {
        int[] folds = new int[pairs.Count];
        int next = 0;
        foreach ((int walk, _) in pairs.Index().OrderBy(pair => (pair.Item.Walk.Direction, pair.Item.IsComplete)))
        {
            folds[walk] = next++ % Folds;
        }

        return folds;
    }
}
