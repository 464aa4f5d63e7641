using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Summary;

/// <summary>Averages of daily means, weighted by the home's noise. None of them mixes two set-ups of the line.</summary>
internal sealed class SpeedLevels
{
    public const int LeastWalks = 10;
    public const int RecentDays = 14;
    public const int TrendReachDays = 7;
    public const int ComparedDays = 28;

    private const double Z95 = 1.96;

    /// <summary>In m/s. A comparison less sure than this rests on a few stray walks that share a scale.</summary>
    private const double LargestError = 0.05;

    // The days of each set-up.
    private readonly WalkingDay[][] _setups;
    private readonly WalkingDay[] _days;
    private readonly Noise _noise;

    public SpeedLevels(Observations observations)
    {
        IReadOnlyList<MeasuredWalk> walks = new LineSetups(observations).Walks;
        _setups = [.. walks.GroupBy(walk => walk.Scale.Setup).Select(setup => WalkingDay.Of([.. setup]))];
        _days = WalkingDay.Of(walks);
        var tracker = new NoiseTracker();
        Array.ForEach(_days, tracker.Add);
        _noise = tracker.Noise;
    }

    /// <summary>
    /// The two weeks up to the last walk, less any days before <paramref name="notBefore"/>. Null on too few walks.
    /// </summary>
    public SpeedLevel? Latest(LocalDate? notBefore = null) =>
        _setups.Length == 0 ? null : Average([.. Recent(_setups[^1], RecentDays, notBefore)]);

    /// <summary>For each set-up, the level around each of its days.</summary>
    public IEnumerable<(LocalDate Date, SpeedLevel? Level)[]> Trend() =>
        _setups.Select(days => days.Select((day, i) => (day.Date, Average(Around(days, i)))).ToArray());

    /// <summary>
    /// The last four weeks, or the days from <paramref name="notBefore"/>, against the four weeks of walks before a date.
    /// </summary>
    public SpeedDifference? Since(LocalDate date, LocalDate? notBefore = null)
    {
        WalkingDay[] before = [.. _days.Where(day => day.Date < date).TakeLast(ComparedDays)];
        WalkingDay[] after = [.. Recent(_days, ComparedDays, notBefore).Where(day => day.Date >= date)];
        if (before.Length == 0 || after.Length == 0)
        {
            return null;
        }

        Contrast contrast = new StepRegression(before.Concat(after).ToArray(), _noise).Step(before.Length);
        double error = 1 / Math.Sqrt(contrast.Precision);
        double size = contrast.Score / contrast.Precision;
        return error > LargestError
            ? null
            : new SpeedDifference(before[0].Date, size, new SpeedInterval(size - (Z95 * error), size + (Z95 * error)));
    }

    /// <summary>The latest days against the first four weeks of the present set-up; null until it has eight.</summary>
    public SpeedDifference? SinceStart(LocalDate? notBefore = null) =>
        _setups is [.., { Length: >= 2 * ComparedDays } days] ? Since(days[ComparedDays].Date, notBefore) : null;

    private static IEnumerable<WalkingDay> Recent(WalkingDay[] days, int count, LocalDate? notBefore) =>
        days.Where(day => day.Number > days[^1].Number - count && (notBefore is null || day.Date >= notBefore));

    private static WalkingDay[] Around(WalkingDay[] days, int index)
    {
        WalkingDay[] near = days[Math.Max(0, index - TrendReachDays)..Math.Min(days.Length, index + TrendReachDays + 1)];
        return [.. near.Where(day => Math.Abs(day.Number - days[index].Number) <= TrendReachDays)];
    }

    private SpeedLevel? Average(WalkingDay[] days)
    {
        int walks = days.Sum(day => day.N);
        if (walks < LeastWalks)
        {
            return null;
        }

        double precision = days.Sum(day => 1 / _noise.VarianceOf(day.N));
        double speed = days.Sum(day => day.Mean / _noise.VarianceOf(day.N)) / precision;
        double reach = Z95 / Math.Sqrt(precision);
        return new SpeedLevel(days[0].Date, days[^1].Date, walks, speed, new SpeedInterval(speed - reach, speed + reach));
    }
}
