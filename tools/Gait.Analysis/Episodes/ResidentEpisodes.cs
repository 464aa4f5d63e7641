using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Series;
using Gait.Analysis.Summary;
using Gait.Analysis.Walkers;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>Works out one resident's figures and episodes of speed, the oldest first.</summary>
internal static class ResidentEpisodes
{
    /// <param name="person">Their days.</param>
    /// <param name="passes">How often they passed under the line.</param>
    /// <param name="moves">The days on which they moved house.</param>
    public static ResidentChanges Run(HomeResident person, DayCount[] passes, LocalDate[] moves)
    {
        var all = DaySeries.OfSpeeds(person.Days);
        Dictionary<LocalDate, LocalDate> late =
            person.Days.Where(day => day.KnownOn > day.Date).ToDictionary(day => day.Date, day => day.KnownOn);
        string need = $"Finding a change needs {StepWatch.LeastDays} days with walks";
        var result = new ResidentChanges
        {
            Resident = person.Name,
            DaysWithWalks = all.Count,
            LastDay = all.Count > 0 ? all[^1].Date : null,
            FewerWalks = InEachHouse(passes, day => day.Date, Habits.FewerWalks),
            Lacks = [$"{need}, and this home has {all.Count}."],
        };
        if (all.Count < StepWatch.LeastDays)
        {
            SpeedLevels? first = all.Count > 0 ? new SpeedLevels(all, new HomeNoise(all, [])) : null;
            return result with { Levels = first, Current = first?.Latest() };
        }

        List<Dip> dips = Dips.Of(all, passes);
        var alarms = new HeldAlarms(person.Days, SpeedWatch.Run(all, dips));
        List<ChangeEstimate> raised = alarms.Raised;

        // Bad days just after a slowing are more of that slowing.
        dips.RemoveAll(dip => raised.Exists(change =>
            change.Size < 0 && change.Through < dip.Episode.From
                && dip.Episode.From <= change.Through.PlusDays(LevelHistory.ConfirmingDays)));
        DaySeries series =
            all.Without(day => dips.Exists(dip => !dip.Lasted && dip.Episode.From <= day.Date && day.Date <= dip.Episode.Through));
        var history = new LevelHistory(series, raised.FindAll(change => DipOf(change) is null));
        Dictionary<Curve, Episode[]> episodes = history.Curves.ToDictionary(curve => curve, EpisodesOf);
        NetChange? overall = NetChange.Of(history);
        Fitted slope = history.Noise.Slope(series.WithoutStrayEnds());
        var levels = new SpeedLevels(series, history.Noise);
        Episode[] ofSpeed =
        [
            .. episodes.Values.SelectMany(own => own)
                .Concat(dips.Where(dip => !dip.Lasted || !history.Curves.Any(curve => BeginsWith(curve, dip))).Select(dip => dip.Episode))
                .OrderBy(episode => episode.From),
        ];
        int daysOnSetup = all.Days.Count(day => day.Setup == all[^1].Setup);
        int daysLeftOut = person.Days.Count(day => day.Speed is not null) - all.Count;
        string?[] lacks =
        [
            overall is null ? "The net change needs a week of walks after the first four weeks, which are the baseline." : null,
            daysOnSetup < StepWatch.LeastDays
                ? $"{need}, and there are {daysOnSetup} since the line last changed, so a new change could be missed."
                : null,
            daysLeftOut > 0
                ? $"The line has changed more than {DaySeries.MostSetups} times, so the first {daysLeftOut} days are not compared." : null,
        ];
        return result with
        {
            Episodes = ofSpeed,
            Changes = [.. raised.Select(Reviewed)],
            Held = alarms.Held,
            Overall = overall,
            SlopePerYear = overall is null ? null : new SpeedChange(slope.Value, slope.Interval),
            Course = CourseOf(ofSpeed, all[^1].Date),
            MoreVariable = InEachHouse(person.Days, day => day.Date, Habits.MoreVariable),
            MoreStops = InEachHouse(CountSeries.OfStops(person.Days), day => day.Date, Habits.MoreStops),
            Noise = new Noise(all[^1].WalkSd, Math.Sqrt(all[^1].Scatter), history.Noise.WanderSd),
            Lacks = [.. lacks.OfType<string>()],
            Current = CurrentOf(history, levels, overall),
            Levels = levels,
            History = history,
            Dips = [.. dips.Select(dip => dip with { Episode = dip.Episode with { Detected = KnownOn(dip.Detected) } })],
        };

        LocalDate KnownOn(LocalDate date) => late.GetValueOrDefault(date, date);

        // How often someone passes under a line, and how evenly, belongs to the hallway too. A move starts each habit afresh.
        HabitChange[] InEachHouse<T>(IEnumerable<T> days, Func<T, LocalDate> dateOf, Func<T[], List<HabitChange>> watch) =>
        [
            .. from house in days.GroupBy(day => moves.Count(move => move <= dateOf(day)))
               let isLast = !days.Any(day => moves.Count(move => move <= dateOf(day)) > house.Key)
               from change in watch([.. house])
               select change with { Detected = KnownOn(change.Detected), Present = isLast ? change.Present : change.Before },
        ];

        bool BeginsWith(Curve curve, Dip dip) =>
            Math.Abs(Period.DaysBetween(series[curve.Start].Date, dip.Episode.From)) <= NetChange.LeastDays;

        // A slowing that was raised on the first days of a dip is that dip.
        Dip? DipOf(ChangeEstimate change) =>
            dips.Find(dip => !dip.Lasted && change.Size < 0 && dip.Episode.From <= change.Through && change.Through <= dip.Decided);

        Episode[] EpisodesOf(Curve curve) => Array.ConvertAll(history.EpisodesOf(curve), episode => episode with
        {
            Detected = raised.Find(change => change.Size * episode.Size > 0 && DipOf(change) is null && history.CurveOf(change) == curve)
                is { } first ? KnownOn(first.Through) : null,
        });

        Change Reviewed(ChangeEstimate then)
        {
            Episode? episode = history.CurveOf(then) is { } curve ? Array.Find(episodes[curve], one => one.Size * then.Size > 0) : null;
            ChangeEstimate review = DipOf(then)?.Episode is { Size: { } size, Interval: { } interval } dip
                ? new(all[^1].Date, dip.From, dip.From, dip.From, size, interval, ChangeShape.Sudden) { Episode = dip }
                : history.Review(then, episode);
            return new Change(KnownOn(then.Through), then.Onset, then.OnsetEarliest, then.OnsetLatest, then.Size, then.Interval, then.Shape,
                review);
        }
    }

    private static SpeedLevel? CurrentOf(LevelHistory history, SpeedLevels levels, NetChange? overall)
    {
        if (levels.Latest(overall?.PresentFrom) is not { } mean)
        {
            return null;
        }

        DaySeries series = history.Series;
        int[] days = [.. Enumerable.Range(0, series.Count).Skip(series.FirstFrom(mean.From))];
        double since = history.Levels[^1] - (days.Sum(day => series.WeightOf(day) * history.Levels[day]) / days.Sum(series.WeightOf));
        return mean with { Speed = mean.Speed + since, Interval = new(mean.Interval.Low + since, mean.Interval.High + since) };
    }

    private static Course CourseOf(Episode[] episodes, LocalDate lastDay) => episodes.LastOrDefault(episode => episode.UnderWay) switch
    {
        _ when episodes.Any(episode => episode.Size < 0 && episode.From.PlusDays(LevelHistory.ConfirmingDays) > lastDay) => Course.Unclear,
        { Kind: EpisodeKind.Decline } => Course.Falling,
        { Kind: EpisodeKind.Recovery } => episodes.Any(episode => episode.IsSlowing) ? Course.Recovering : Course.Rising,
        _ => Course.Steady,
    };
}
