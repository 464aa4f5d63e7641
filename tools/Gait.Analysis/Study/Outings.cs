using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Time;

namespace Gait.Analysis.Study;

/// <summary>When nobody was at home: from a firing of an entrance to the next, with no movement indoors between them.</summary>
internal sealed class Outings
{
    /// <summary>An entrance that is silent for longer while people move indoors has probably failed.</summary>
    private const long LongestShutMs = 14 * LocalCalendar.DayMs;

    /// <summary>A longer silence can be an outage as well as a stay away, and only the diary tells which.</summary>
    private const long LongestSilenceMs = 3 * LocalCalendar.DayMs;

    /// <summary>With fewer, someone at home can go unseen for hours.</summary>
    private const int LeastRoomSensors = 2;

    private readonly TimeRanges _out = TimeRanges.None;
    private readonly TimeRanges _watched = TimeRanges.None;
    private readonly TimeRanges _unexplained = TimeRanges.None;

    public Outings(Observations observations)
    {
        Home home = observations.Home;
        int roomSensors =
            home.Sensors.Count(sensor => sensor.Kind != SensorKind.Entrance && home.Line?.Sensors.Contains(sensor.Id) != true);
        long[] doorsUtcMs =
            [.. observations.Days.SelectMany(day => day.Rooms.DoorSlots.Select(slot => day.Rooms.StartUtcMs + (slot * RoomDay.SlotMs)))];
        if (roomSensors < LeastRoomSensors || doorsUtcMs.Length == 0 || observations.Coverage.Span is not { } record)
        {
            return;
        }

        long[] marks = [record.FromUtcMs, .. doorsUtcMs, record.UntilUtcMs];
        _watched = new TimeRanges(
            marks.Zip(marks.Skip(1), (from, until) => new TimeRange(from, until)).Where(shut => shut.DurationMs <= LongestShutMs));
        _out = new TimeRanges(Find(observations).Where(outing => outing.DurationMs >= StillSpans.ShortestMs));
        TimeRanges away = observations.TimesOf(entry => entry.Kind == DiaryKind.Away);
        _unexplained = new TimeRanges(observations.Coverage.Gaps.Where(gap => gap.DurationMs > LongestSilenceMs && !away.Overlaps(gap)));
    }

    /// <summary>Null when the sensors cannot tell.</summary>
    public double? HoursIn(TimeRange day, bool hasFirings) =>
        !_unexplained.Overlaps(day) && (_out.Overlaps(day) || (hasFirings && _watched.Overlaps(day)))
            ? (double)_out.OverlapMs(day) / LocalCalendar.HourMs
            : null;

    // An outing that is open at midnight goes on over days without any firing, and counts only if it ends at an entrance.
    private static IEnumerable<TimeRange> Find(Observations observations)
    {
        long? openSinceUtcMs = null;
        foreach (DaySummary day in observations.Days)
        {
            TimeRange range = observations.Calendar.RangeOf(day.Date);
            long? carried = openSinceUtcMs;
            openSinceUtcMs = null;
            foreach (long[] span in day.Rooms.Still.Chunk(2))
            {
                long? sinceUtcMs = span[0] == range.FromUtcMs ? carried : span[0];
                if (span[1] == range.UntilUtcMs)
                {
                    openSinceUtcMs = sinceUtcMs;
                }
                else if (sinceUtcMs is { } fromUtcMs)
                {
                    yield return new TimeRange(fromUtcMs, span[1]);
                }
            }
        }
    }
}
