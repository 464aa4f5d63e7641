using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Daily;

/// <summary>
/// Cycles of a month or more, as long as the record holds twice. A pace that merely wanders has most of its power at such
/// lengths, so shuffled days are no test for them: each sine is tried against the wander that fits best without it.
/// </summary>
internal sealed class LongCycles
{
    public const int ShortestDays = 30;

    private const int WeekDays = 7;
    private const int LeastWeeks = 16;
    private const int StepsPerPeakWidth = 8;
    private const int MostCycles = 3;
    private const int LongestGapDays = 365;

    /// <summary>A day's walks tell as much as the day's own pace varies at about this count.</summary>
    private const double WalksOfHalfWeight = 10;

    /// <summary>Added to the log of the number of cycles tried. The `cycles` benchmark measures how often chance passes it.</summary>
    private const double ChanceMargin = 7.5;

    private static readonly double[] WeeklyCorrelations = [0.2, 0.45, 0.65, 0.8, 0.92, 0.99];
    private static readonly double[] WanderShares = [0.3, 1, 3, 10, 30];

    private readonly WeekMean[] _weeks;
    private readonly List<double[]> _known = [];

    public LongCycles(IReadOnlyList<MeasuredWalk> walks)
    {
        _weeks = LongestRun(Weeks(walks));
        double spanDays = _weeks.Length < LeastWeeks ? 0 : _weeks[^1].Day - _weeks[0].Day + WeekDays;
        double[] periods =
        [
            .. Enumerable.Range(2 * StepsPerPeakWidth, (int)spanDays)
                .Select(step => spanDays * StepsPerPeakWidth / step)
                .TakeWhile(periodDays => periodDays >= ShortestDays),
        ];
        if (periods.Length == 0)
        {
            return;
        }

        // A steady decline is no half of a cycle, and nor is a recalibration.
        _known.Add([.. _weeks.Select(week => week.Day / spanDays)]);
        _known.AddRange(_weeks.DistinctBy(week => week.Setup).Select(first => _weeks.Select(week => week.Setup == first.Setup ? 1.0 : 0).ToArray()));
        ChancePower = ChanceMargin + Math.Log(spanDays / ShortestDays);
        List<SpectrumPeak> peaks = [];
        Spectrum = Scan(periods);
        for (LongCyclePoint best = Spectrum.MaxBy(point => point.Power)!; best.Power > ChancePower && peaks.Count < MostCycles;)
        {
            peaks.Add(new SpectrumPeak(best.PeriodDays, best.Power, Weighted: true) { Amplitude = best.Amplitude });
            _known.AddRange(Waves(best.PeriodDays));
            best = Scan(periods).MaxBy(point => point.Power)!;
        }

        Peaks = peaks;
    }

    /// <summary>From the longest cycle to the shortest; empty for a record of under sixteen weeks.</summary>
    public IReadOnlyList<LongCyclePoint> Spectrum { get; } = [];

    public double? ChancePower { get; }

    public IReadOnlyList<SpectrumPeak> Peaks { get; } = [];

    // Whole weeks take out the weekly rhythm.
    private static WeekMean[] Weeks(IReadOnlyList<MeasuredWalk> walks)
    {
        (double Day, double Speed, double Weight, int Setup)[] weeks =
        [
            .. from walk in walks
               group walk.Walk.Speed by (walk.Walk.Date, walk.Scale.Setup) into day
               let number = Period.DaysBetween(walks[0].Walk.Date, day.Key.Date)
               group (Number: number, Speed: day.Average(), Weight: day.Count() / (day.Count() + WalksOfHalfWeight))
                   by (Week: number / WeekDays, day.Key.Setup) into week
               let weight = week.Sum(day => day.Weight)
               select (week.Sum(day => day.Weight * day.Number) / weight, week.Sum(day => day.Weight * day.Speed) / weight, weight, week.Key.Setup),
        ];
        double usualWeight = weeks.Sum(week => week.Weight) / weeks.Length;
        return [.. weeks.Select(week => new WeekMean(week.Day, week.Speed, usualWeight / week.Weight, week.Setup))];
    }

    // One wrongly dated walk must not stretch the record by decades.
    private static WeekMean[] LongestRun(WeekMean[] weeks)
    {
        int run = 0;
        return weeks.Index()
            .GroupBy(week => run += week.Index > 0 && week.Item.Day - weeks[week.Index - 1].Day > LongestGapDays ? 1 : 0, week => week.Item)
            .MaxBy(part => part.Count())?.ToArray() ?? [];
    }

    private double[][] Waves(double periodDays) =>
    [
        [.. _weeks.Select(week => Math.Sin(Math.Tau * week.Day / periodDays))],
        [.. _weeks.Select(week => Math.Cos(Math.Tau * week.Day / periodDays))],
    ];

    private LongCyclePoint[] Scan(double[] periods)
    {
        WanderFit[] fits =
        [
            new(_weeks, _known, correlation: 0, wanderShare: 0),
            .. WeeklyCorrelations.SelectMany(correlation => WanderShares.Select(share => new WanderFit(_weeks, _known, correlation, share))),
        ];
        double without = fits.Max(fit => fit.LogLikelihood);
        return
        [
            .. periods.Select(periodDays =>
            {
                double[][] waves = Waves(periodDays);
                (double with, double amplitude) = fits.Max(fit => fit.With(waves[0], waves[1]));

                // A week's mean flattens the sine a little.
                double flattening = MathNet.Numerics.Trig.Sinc(WeekDays / periodDays);
                return new LongCyclePoint(periodDays, amplitude / flattening, with - without);
            }),
        ];
    }
}
