using Gait.Analysis.Common;
using Gait.Formats.Records;
using Gait.Formats.Time;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Daily;

/// <summary>The daily means that <c>gait export daily</c> writes.</summary>
internal sealed class DailyExport(bool keepFlagged, bool keepVisits, Action<string> warn)
{
    private const int Places = 4;

    public IEnumerable<DayMean> Days(HomeHistory history, int undatedWalks, TimeRange range)
    {
        // Visits are found from the whole history, so a day's mean is the same in every range, and in `gait analyze daily`.
        Observations observations = new HomeAnalyses(history, keepFlagged, keepVisits) { UndatedWalks = undatedWalks }.Observations;
        if (observations.Walks.Count < history.Walks.Count + undatedWalks)
        {
            warn($"{observations.LeftOut.Describe()} These counts are for all dates.");
        }

        return observations.Calendar
            .ByDay(observations.Walks.Where(walk => walk.UtcMs >= range.FromUtcMs && walk.UtcMs < range.UntilUtcMs), walk => walk.UtcMs)
            .Select(day => new DayMean(
                day.Date,
                day.Items.Count,
                Round(day.Items.Average(walk => walk.Speed)),
                day.Items.Count > 1 ? Round(day.Items.Select(walk => walk.Speed).StandardDeviation()) : null,
                !day.Items.Any(walk => walk.Source.Flags.HasFlag(WalkFlag.NotCalibrated))));
    }

    private static decimal Round(double value) => Math.Round((decimal)value, Places);
}
