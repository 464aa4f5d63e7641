using Gait.Analysis.Daily;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class DailyMethod : IAnalysisMethod
{
    private const int ShownLags = 21;

    public string Name => "daily";

    public string Description => "Daily mean speeds, their weighted mean, autocorrelation and spectrum.";

    public void Run(AnalysisRun run) => run.Print(DailyAnalysis.Run(run.Observations), result => Describe(run, result));

    private static void Describe(AnalysisRun run, DailyResult result)
    {
        run.Table(
            "Days with walks",
            ["date", "walks", "mean cm/s", "standard error"],
            result.Days.Select(day => new[] { Iso(day.Date), Number(day.N), CmS(day.Mean), CmS(Root(day.ErrorVariance)) }));
        run.Table(
            "Autocorrelation of the daily means (--json has all 64 lags)",
            ["lag days", "pairs", "weighted", "unweighted"],
            result.Autocorrelation.Skip(1).Take(ShownLags).Select(lag =>
                new[] { Number(lag.LagDays), Number(lag.Pairs), Number(lag.Weighted, 2), Number(lag.Unweighted, 2) }));
        run.Table(
            "Peaks in the spectrum",
            ["period days", "power", "chance reaches", "spectrum"],
            result.Peaks.Select(peak => new[]
            {
                Number(peak.PeriodDays, 1),
                Number(peak.Power, 1),
                Number(peak.Amplitude is not null ? result.LongChancePower : peak.Weighted ? result.ChancePower : result.UnweightedChancePower, 1),
                peak.Amplitude is not null ? "long cycles" : peak.Weighted ? "weighted" : "unweighted",
            }));
        if (result.Spectrum.Count > 0 && result.Peaks.Count == 0)
        {
            run.Line($"No rhythm of 2 to {Number(result.LongestCycleDays)} days stands out from chance in the spectrum.");
        }

        if (result.Persistence is { } persistence)
        {
            run.Line(persistence.Words);
        }

        if (result.DescribeMean() is { } mean)
        {
            string error = result.ProcessMeanError is null ? "" : $", standard error {CmS(result.ProcessMeanError)}";
            run.Line(mean);
            run.Line($"Process mean: {CmS(result.ProcessMean)} cm/s{error}, bias {CmS(result.ProcessMeanBias)} "
                + $"(unweighted: {CmS(result.UnweightedMean)}). Its weights favour slow days, so it reads low where speeds are skewed.");
        }
    }

    private static double? Root(double? variance) => variance is { } known ? Math.Sqrt(known) : null;
}
