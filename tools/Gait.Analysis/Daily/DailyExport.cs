using Gait.Analysis.Common;
using Gait.Analysis.Residents;
using Gait.Model.Records;
using Gait.Model.Tags;
using Gait.Model.Time;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Daily;

/// <summary>The daily means that <c>gait export daily</c> and <c>gait export residents</c> write.</summary>
internal sealed class DailyExport(bool keepFlagged, bool keepVisits, Action<string> warn)
{
    private const int Places = 4;

    public IEnumerable<DayMean> Days(HomeHistory history, int undatedWalks, TimeRange range)
    {
        Observations observations = Observe(history, undatedWalks);
        ILookup<LocalDate, int> setups = observations.Line.Walks.ToLookup(walk => walk.Walk.Date, walk => walk.Scale.Setup + 1);
        return Means(observations, observations.Walks, range)
            .Select(day => day with { Setup = setups[day.Date].Distinct().ToArray() is [var only] ? only : null });
    }

    /// <summary>One resident after another. Without tags they are told apart by speed, where that can be done.</summary>
    public IEnumerable<DayMean> ResidentDays(HomeHistory history, int undatedWalks, TimeRange range, TagData? tags)
    {
        Observations observations = Observe(history, undatedWalks);
        ResidentsResult residents = ResidentAnalysis.Run(observations, tags);
        foreach (string lack in residents.Lacks)
        {
            warn(lack);
        }

        return ResidentSeries.Of(observations, residents).SelectMany(resident =>
            Means(observations, resident.Walks.Select(walk => walk.Walk), range).Select(day => day with { Resident = resident.Name }));
    }

    private static IEnumerable<DayMean> Means(Observations observations, IEnumerable<UsableWalk> walks, TimeRange range) =>
        observations.Calendar
            .ByDay(walks.Where(walk => walk.UtcMs >= range.FromUtcMs && walk.UtcMs < range.UntilUtcMs), walk => walk.UtcMs)
            .Select(day => new DayMean(
                day.Date,
                day.Items.Count,
                Round(day.Items.Average(walk => walk.Speed)),
                day.Items.Count > 1 ? Round(day.Items.Select(walk => walk.Speed).StandardDeviation()) : null,
                !day.Items.Any(walk => walk.Source.Flags.HasFlag(WalkFlag.NotCalibrated))));

    private static decimal Round(double value) => Math.Round((decimal)value, Places);

    // Visits are found from the whole history, so a day's mean is the same in every range, and in `gait analyze daily`.
    private Observations Observe(HomeHistory history, int undatedWalks)
    {
        Observations observations = new HomeAnalyses(history, keepFlagged, keepVisits) { UndatedWalks = undatedWalks }.Observations;
        if (observations.Walks.Count < history.Walks.Count + undatedWalks)
        {
            warn($"{observations.LeftOut.Describe()} These counts are for all dates.");
        }

        return observations;
    }
}
