using Gait.Analysis.Series;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>What the speed has done since the last slowing, or over a long decline, or else in the last three months.</summary>
/// <param name="Course">Where it is heading.</param>
/// <param name="Since">The first of the days that say so.</param>
internal sealed record RecentCourse(Course Course, LocalDate Since)
{
    /// <summary>In m/s. A smaller movement is not worth a reader's attention, however sure it is.</summary>
    public const double LeastChange = 0.03;

    /// <summary>In m/s. Days that could hide a larger movement than this are not called steady.</summary>
    private const double LargestUnseenChange = 0.12;

    private const int LeastDays = 14;
    private const int RecentDays = 90;

    /// <summary>A change that takes longer than this is a slope, and a slope this long may have ended.</summary>
    private const int LongDays = 120;

    private const int LeastDeclineDays = 270;

    /// <summary>The change in a year, where the record shows a long decline that no sudden changes explain.</summary>
    public SpeedChange? Decline { get; init; }

    /// <summary>Whether that decline explains the record with no sudden change beside it.</summary>
    public bool OnlyDecline { get; init; }

    /// <summary>Whether the speed has risen since the last slowing.</summary>
    public bool Regained { get; init; }

    /// <param name="series">The daily means.</param>
    /// <param name="noise">The home's.</param>
    /// <param name="changes">Those that hold.</param>
    /// <param name="slope">Of one line through all days.</param>
    public static RecentCourse Of(DaySeries series, HomeNoise noise, Change[] changes, Fitted slope)
    {
        Term[] quick =
        [
            .. changes.Where(change => change.Review.Onset.PlusDays(LongDays) > change.Review.Settled)
                .Select(change => SpeedChanges.TermOf(change, series)),
        ];
        SpeedChange? decline = null;
        if (series.SpanDays >= LeastDeclineDays && Falls(series, slope))
        {
            bool alone = quick.Length == 0 || noise.FavoursSlope(series, quick);
            slope = alone ? slope : noise.Slope(series, quick);
            decline = Falls(series, slope) ? new SpeedChange(slope.Value, slope.Interval) : null;
            if (alone)
            {
                return GoesOn(series, noise, slope, Course.Falling) with { Decline = decline, OnlyDecline = true };
            }
        }

        // A sudden gain within the last months is no slope, so the course starts after it.
        int recentFrom = Math.Max(
            series.FirstFrom(series[^1].Number - RecentDays + 1),
            changes is [.., { Review.Shape: ChangeShape.Sudden } step] ? series.IndexOf(step.Review.Settled) : 0);
        RecentCourse course = changes.LastOrDefault(change => change.Size < 0) is { } slowing
            ? After(slowing, series, noise, changes[^1])
            : Over(series.Slice(recentFrom, series.Count), noise, Course.Rising);

        // The days since a step are too few to show that a long decline has ended.
        bool doubtful = decline is not null && course.Course == Course.Steady;
        return course with { Course = doubtful ? Course.Unclear : course.Course, Decline = decline };
    }

    private static bool Falls(DaySeries series, Fitted slope) => slope.Value < 0 && Matters(series, slope);

    private static bool Matters(DaySeries series, Fitted slope) =>
        slope.IsClear && Math.Abs(slope.Value) * series.SpanDays / Term.DaysInYear >= LeastChange;

    private static RecentCourse After(Change slowing, DaySeries series, HomeNoise noise, Change last)
    {
        DaySeries since = series.Slice(series.IndexOf(last.Review.Settled), series.Count);
        if (last.Size > 0)
        {
            RecentCourse risen =
                since.SpanDays <= NetChange.Days ? new(Course.Recovering, last.Review.Onset) : Over(since, noise, Course.Recovering);
            return risen with { Regained = true };
        }

        if (since.Count < LeastDays && slowing.Review.Shape == ChangeShape.Gradual)
        {
            return new RecentCourse(Course.Falling, slowing.Review.Onset);
        }

        RecentCourse course = Over(since, noise, Course.Recovering);
        return course.Course is Course.Steady or Course.Unclear && since.Count >= LeastDays && Faded(since, noise)
            ? Over(since.Slice(since.Count / 2, since.Count), noise, Course.Recovering) with { Regained = true }
            : course;
    }

    // A recovery is steep at first and then flat, which a straight line can miss. The first days of a slowing were chosen for
    // being slow, so it takes more than the usual evidence.
    private static bool Faded(DaySeries since, HomeNoise noise)
    {
        const double LeastSds = 2.5;
        Fitted dip = noise.Size(since, Term.Fading(since, since[0].Number));
        return -dip.Value > Math.Max(LeastChange, LeastSds * Math.Sqrt(dip.Variance));
    }

    private static RecentCourse Over(DaySeries days, HomeNoise noise, Course rising)
    {
        if (days.Count < LeastDays)
        {
            return new RecentCourse(Course.Unclear, days[0].Date);
        }

        Fitted slope = noise.Slope(days);
        double unseen = Fitted.Z95 * Math.Sqrt(slope.Variance) * days.SpanDays / Term.DaysInYear;
        bool regained = slope.Value > 0 && rising == Course.Recovering;
        return Matters(days, slope)
            ? GoesOn(days, noise, slope, slope.Value < 0 ? Course.Falling : rising) with { Regained = regained }
            : new RecentCourse(unseen > LargestUnseenChange ? Course.Unclear : Course.Steady, days[0].Date);
    }

    // A long slope is taken to go on if its later half is at least half as steep, and to have ended if that is clearly flatter.
    private static RecentCourse GoesOn(DaySeries days, HomeNoise noise, Fitted slope, Course course)
    {
        if (days.SpanDays <= LongDays)
        {
            return new RecentCourse(course, days[0].Date);
        }

        DaySeries later = days.Slice(days.FirstFrom(days[^1].Number - Math.Min(days.SpanDays / 2, 365)), days.Count);
        Fitted lately = noise.Slope(later);
        Course now = lately switch
        {
            _ when later.Count < LeastDays => Course.Unclear,
            _ when lately.Value / slope.Value >= 0.5 => course,
            _ when Matters(later, lately) => lately.Value < 0 ? Course.Falling : Course.Recovering,
            _ when (lately with { Value = lately.Value - slope.Value }).IsClear => Course.Steady,
            _ => Course.Unclear,
        };
        return new RecentCourse(now, later[0].Date);
    }
}
