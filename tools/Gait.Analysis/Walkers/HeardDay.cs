using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>What the line and the rooms say of one local day on which the home was heard.</summary>
/// <param name="Date">The day.</param>
/// <param name="Range">Its moments.</param>
/// <param name="FirstWalk">Where its walks begin among the line's measured walks.</param>
/// <param name="Walks">Its measured walks.</param>
/// <param name="PassesUtcMs">The times of all its walks, measured or not, except those that false triggers could have made.</param>
internal sealed record HeardDay(LocalDate Date, TimeRange Range, int FirstWalk, MeasuredWalk[] Walks, long[] PassesUtcMs)
{
    public const int MostSlots = 25 * SlotsInHour;
    public const int SlotsInHour = (int)(LocalCalendar.HourMs / RoomDay.SlotMs);

    public double[] LogSpeeds { get; } = Array.ConvertAll(Walks, walk => Pace.LogOf(walk.Walk.Speed));

    /// <summary>The days with a walk or a firing, without the listed dates.</summary>
    public static List<HeardDay> Of(Observations observations, IReadOnlyList<RoomDay> rooms)
    {
        ILookup<LocalDate, MeasuredWalk> measured = observations.Line.Walks.ToLookup(walk => walk.Walk.Date);
        ILookup<LocalDate, long> passes = observations.WalksAsStored
            .Where(walk => observations.KeepsFlagged || !walk.Source.Flags.HasFlag(WalkFlag.MayBeChance))
            .ToLookup(walk => walk.Date, walk => walk.UtcMs);
        List<HeardDay> days = [];
        int firstWalk = 0;
        foreach (LocalDate date in passes.Select(day => day.Key).Union(rooms.Select(day => day.Date)).Order())
        {
            TimeRange range = observations.Calendar.RangeOf(date);
            if (!observations.Listed.Overlaps(range))
            {
                days.Add(new HeardDay(date, range, firstWalk, [.. measured[date]], [.. passes[date]]));
                firstWalk += days[^1].Walks.Length;
            }
        }

        return days;
    }

    public int SlotOf(long utcMs) => (int)Math.Clamp((utcMs - Range.FromUtcMs) / RoomDay.SlotMs, 0, MostSlots - 1);

    /// <summary>From 23:00 to 6:00.</summary>
    public bool IsNight(long utcMs) => SlotOf(utcMs) / SlotsInHour is < 6 or >= 23;

    /// <summary>The share of the waking day, from 7:00 to 23:00, that lies outside some periods. The night has few walks to lose.</summary>
    public double ShareOutside(TimeRanges periods)
    {
        var waking = new TimeRange(Range.UntilUtcMs - (17 * LocalCalendar.HourMs), Range.UntilUtcMs - LocalCalendar.HourMs);
        return 1 - ((double)periods.OverlapMs(waking) / waking.DurationMs);
    }
}
