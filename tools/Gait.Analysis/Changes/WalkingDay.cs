using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>A day with walks. <paramref name="Number"/> counts calendar days from the first such day.</summary>
internal sealed record WalkingDay(LocalDate Date, int Number, int N, double Mean, ScaleMean[] Scales)
{
    public static WalkingDay[] Of(IReadOnlyList<MeasuredWalk> walks) =>
    [
        .. walks.GroupBy(walk => walk.Walk.Date).Select(day => new WalkingDay(
            day.Key,
            Period.DaysBetween(walks[0].Walk.Date, day.Key),
            day.Count(),
            day.Average(walk => walk.Walk.Speed),
            [.. day.GroupBy(walk => walk.Scale, walk => walk.Walk.Speed).Select(Summarise)])),
    ];

    private static ScaleMean Summarise(IGrouping<SpeedScale, double> speeds)
    {
        double mean = speeds.Average();
        return new ScaleMean(speeds.Key, speeds.Count(), mean, speeds.Sum(speed => (speed - mean) * (speed - mean)));
    }
}
