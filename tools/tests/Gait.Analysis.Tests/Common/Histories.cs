using Gait.Analysis.Common;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Common;

/// <summary>Small histories written out by hand.</summary>
internal static class Histories
{
    public static long At(int day, double hour) => WalkSeries.StartOfDayUtcMs(day) + (long)(hour * LocalCalendar.HourMs);

    public static Walk WalkAt(long utcMs, int speedMmS = 900, WalkFlag flags = WalkFlag.None) =>
        new("00000001", utcMs, utcMs, Direction: 1, speedMmS, AtMs: [], flags);

    /// <summary>One array of speeds in mm/s for each day.</summary>
    public static HomeHistory OfDays(params int[][] days) => new(
        SampleHomes.Line(),
        [.. days.SelectMany((speeds, day) => speeds.Select((speed, i) => WalkAt(At(day, 8) + (i * 60_000), speed)))],
        []);

    /// <summary>As if imported from a table of speeds: the stored speeds count, and nothing bridges a change of the line.</summary>
    public static HomeHistory Untimed(this HomeHistory history) => history with { Walks = [.. history.Walks.Select(walk => walk with { AtMs = [] })] };

    /// <summary>Rewrites the walks from one day up to another.</summary>
    public static HomeHistory Alter(this HomeHistory history, int fromDay, int untilDay, Func<Walk, Walk> change) => history with
    {
        Walks =
        [
            .. history.Walks.Select(walk =>
                WalkSeries.DayOf(walk) >= fromDay && WalkSeries.DayOf(walk) < untilDay ? change(walk) : walk),
        ],
    };
}
