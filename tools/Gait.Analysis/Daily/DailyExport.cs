using Gait.Analysis.Common;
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
        Observations observations = Analyse(history, undatedWalks, tags: null).Observations;
        ILookup<LocalDate, int> setups = observations.Measured.ToLookup(walk => walk.Walk.Date, walk => walk.Scale.Setup + 1);
        return Means(observations, observations.Walks, range)
            .Select(day => day with { Setup = setups[day.Date].Distinct().ToArray() is [var only] ? only : null });
    }

    /// <summary>One resident after another, where people were told apart. Each walk counts by the probability that it was theirs.</summary>
    public IEnumerable<DayMean> ResidentDays(HomeHistory history, int undatedWalks, TimeRange range, TagData? tags)
    {
        HomeAnalyses analyses = Analyse(history, undatedWalks, tags);
        foreach (string lack in analyses.Residents.Lacks)
        {
            warn(lack);
        }

        Dictionary<LocalDate, DayMean> all = Means(analyses.Everyone, analyses.Everyone.Walks, range).ToDictionary(day => day.Date);
        return
            from resident in analyses.Household.Residents
            from day in resident.Days
            where resident.Name is not null && day.Speed is not null && all.ContainsKey(day.Date)
            select all[day.Date] with
            {
                Resident = resident.Name,
                Walks = Math.Max(1, (int)Math.Round(day.MeasuredWalks)),
                MeanMS = Round(day.Speed.GetValueOrDefault()),
                SdMS = day.Variation * day.Speed is { } sd ? Round(sd) : null,
            };
    }

    private static IEnumerable<DayMean> Means(Observations observations, IEnumerable<UsableWalk> walks, TimeRange range) =>
        observations.Calendar
            .ByDay(walks.Where(walk => walk.UtcMs >= range.FromUtcMs && walk.UtcMs < range.UntilUtcMs), walk => walk.UtcMs)
            .Select(day => new DayMean(
                day.Date,
                day.Items.Count,
                Round(day.Items.Average(walk => walk.Speed)),
                day.Items.Count > 1 ? Round(day.Items.Select(walk => walk.Speed).StandardDeviation()) : null,
                day.Items.All(walk => walk.IsCalibrated)));

    private static decimal Round(double value) => Math.Round((decimal)value, Places);

    // Visits are found from the whole history, so a day's mean is the same in every range, and in `gait analyze daily`.
    private HomeAnalyses Analyse(HomeHistory history, int undatedWalks, TagData? tags)
    {
        var analyses = new HomeAnalyses(history, keepFlagged, keepVisits) { UndatedWalks = undatedWalks, Tags = tags };
        Observations observations = analyses.Observations;
        if (observations.Walks.Count < history.Walks.Count + undatedWalks)
        {
            warn($"{observations.LeftOut.Describe()} These counts are for all dates.");
        }

        return analyses;
    }
}
