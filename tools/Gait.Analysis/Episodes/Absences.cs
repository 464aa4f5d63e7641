using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>An unusually long time without movement. The person was away or lay still, or the system was off.</summary>
/// <param name="From">The first whole day of it, or the day on which it began if it holds no whole day.</param>
/// <param name="Through">Likewise the last.</param>
/// <param name="Range">From the last movement to the next.</param>
internal sealed record Absence(LocalDate From, LocalDate Through, [property: JsonIgnore] TimeRange Range)
{
    /// <summary>The whole days in it.</summary>
    public int Days { get; init; }

    public double Hours => Math.Round((double)Range.DurationMs / LocalCalendar.HourMs, 1);

    /// <summary>Whether it reaches the end of what is known.</summary>
    public bool UnderWay { get; init; }

    /// <summary>Whether the user has accounted for it.</summary>
    [JsonIgnore]
    public bool IsKnown { get; init; }

    /// <summary>When it became unusual.</summary>
    [JsonIgnore]
    public long FoundUtcMs { get; init; }

    /// <summary>Its length, in the one form that every page uses.</summary>
    [JsonIgnore]
    public string Length => Hours switch
    {
        < 48 => Wording.Count((long)Math.Round(Hours), "hour"),
        < 5 * 24 => $"{Wording.Number(Hours / 24, 1)} days",
        _ => Wording.Count(Days, "day"),
    };

    /// <summary>Whether the whole of a day lies in it.</summary>
    public bool Holds(LocalDate date) => Days > 0 && From <= date && date <= Through;
}

/// <summary>Finds the waits between movements that are too long for this home. Each is judged by the days before it alone.</summary>
internal sealed class Absences
{
    /// <summary>No shorter wait is unusual in any home: a long night and a lie-in can last as long.</summary>
    public const double LeastHours = 14;

    private readonly Waits _still = new();
    private readonly Waits _withoutWalk = new();
    private readonly List<Absence> _all = [];
    private readonly HomeRecord _home;

    public Absences(HomeRecord home)
    {
        const double StrayShare = 0.12;
        _home = home;
        double usualQuarters = 0;
        (DayMovement Day, Moments Moments)? before = null;
        long? lastWalkUtcMs = null;
        List<DayMovement> atHome = [];
        foreach (DayMovement day in home.Movements)
        {
            // Sunlight or a neighbour who waters the plants makes a little movement in an empty home.
            if (day.Movement is not { } moments || (day.Walks == 0 && day.ActiveQuarters <= Math.Max(1, StrayShare * usualQuarters)))
            {
                continue;
            }

            atHome.Add(day);
            usualQuarters += (day.ActiveQuarters - usualQuarters) / Math.Min(atHome.Count, NetChange.Days);
            TimeRange wait = LongestWait(before?.Moments.LastUtcMs, moments);
            int found = _all.Count;
            bool onlyWalks = day.LineFirings.Length == 0 && day.Walks > 0;
            Judge(wait, onlyWalks ? Math.Max(LimitHours(wait), LimitWithoutWalk(wait)) : LimitHours(wait));
            _still.Add(wait, day.ActiveQuarters, _all.Count > found);
            before = (day, moments);
            if (day.Walking is { } walking)
            {
                _withoutWalk.Add(LongestWait(lastWalkUtcMs, walking), day.Walks, _all.Count > found);
                lastWalkUtcMs = walking.LastUtcMs;
            }
        }

        DaysAtHome = atHome;
        if (before is { } last)
        {
            Judge(new TimeRange(last.Moments.LastUtcMs, home.EndUtcMs), _still.LimitHours, underWay: true);
        }

        double LimitHours(TimeRange wait) => Waits.MayBeUnusual(wait) ? _still.LimitHours : double.MaxValue;

        double LimitWithoutWalk(TimeRange wait) => Waits.MayBeUnusual(wait) ? _withoutWalk.LimitHours : double.MaxValue;
    }

    /// <summary>In time order.</summary>
    public IReadOnlyList<Absence> All => _all;

    /// <summary>The days with a walk, or with more than stray movement.</summary>
    public IReadOnlyList<DayMovement> DaysAtHome { get; }

    /// <summary>Null until the home's habits are known.</summary>
    public double? UnusualHoursWithoutWalk => _withoutWalk.AreKnown ? _withoutWalk.LimitHours : null;

    /// <summary>The share of a day's waking hours that lie outside every absence, and before the end of the record.</summary>
    public double PresentShare(LocalDate date)
    {
        const long WakingFromMs = 7 * LocalCalendar.HourMs;
        const long WakingMs = 16 * LocalCalendar.HourMs;
        const long UsualWaitMs = 2 * LocalCalendar.HourMs;
        long fromUtcMs = _home.Calendar.StartUtcMs(date) + WakingFromMs;
        var waking = new TimeRange(fromUtcMs, fromUtcMs + WakingMs);
        double afterEndMs = Math.Max(0, waking.UntilUtcMs - _home.EndUtcMs - UsualWaitMs);
        return 1 - ((Unheard.OverlapMs(waking) + afterEndMs) / WakingMs);
    }

    private TimeRanges Unheard => field ??= new TimeRanges(_all.Select(absence => absence.Range));

    private static TimeRange LongestWait(long? lastUtcMs, Moments day) => day.FirstUtcMs - lastUtcMs > day.LongestWait.DurationMs
        ? new TimeRange(lastUtcMs.GetValueOrDefault(), day.FirstUtcMs)
        : day.LongestWait;

    private void Judge(TimeRange wait, double limitHours, bool underWay = false)
    {
        if (wait.DurationMs <= limitHours * LocalCalendar.HourMs)
        {
            return;
        }

        long limitMs = (long)(limitHours * LocalCalendar.HourMs);
        (LocalDate first, LocalDate last) = (_home.Calendar.DateOf(wait.FromUtcMs), _home.Calendar.DateOf(wait.UntilUtcMs));
        int days = Math.Max(0, Period.DaysBetween(first, last) - 1);
        long knownMs = _home.KnownAway.OverlapMs(wait);
        _all.Add(new Absence(days > 0 ? first.PlusDays(1) : first, days > 0 ? last.PlusDays(-1) : last, wait)
        {
            Days = days,
            UnderWay = underWay,
            FoundUtcMs = wait.FromUtcMs + limitMs + knownMs,

            // People list the whole days of a journey, and leave on the day before.
            IsKnown = knownMs > 0 && wait.DurationMs - knownMs <= limitMs + LocalCalendar.DayMs,
        });
    }

    /// <summary>
    /// Each day's longest wait over half a year. The longest quarter of them is taken to have an exponential tail, which gives the
    /// limit.
    /// </summary>
    private sealed class Waits
    {
        private const double LeastHoursOfNewHome = 36;
        private const int LeastDays = 14;
        private const int LatestDays = 7;
        private const int MostDays = 180;
        private const double TailLengths = 8.3;
        private const double TypicalTailHours = 2;
        private const double WeightOfTypical = 4;

        /// <summary>Someone who makes one walk a day often goes three days without.</summary>
        private const double LeastMissedMoves = 12;

        /// <summary>A wait that came three times is a habit, such as a night with family, up to this length.</summary>
        private const double LongestHabitHours = 72;

        private readonly Queue<Wait> _days = new();

        public bool AreKnown => _days.Count >= LeastDays;

        public double LimitHours
        {
            get
            {
                double[] hours = [.. _days.Select(day => day.Hours).Order()];
                double typical = hours.Length == 0 ? 0 : hours[hours.Length / 2];
                double movesAnHour = Math.Min(MovesAnHour(_days, typical), MovesAnHour([.. _days.TakeLast(LatestDays)], typical));
                double least = hours.Length == 0 ? 0 : Math.Min(LeastMissedMoves / movesAnHour, NetChange.Days * 24);
                if (!AreKnown)
                {
                    return Math.Max(least, LeastHoursOfNewHome);
                }

                // Absences are no part of the tail of ordinary days.
                double quartile = hours[hours.Length * 3 / 4];
                double[] tail = [.. _days.Where(day => day.Hours > quartile && !day.IsAbsence).Select(day => day.Hours)];
                double tailHours =
                    (tail.Sum(wait => wait - quartile) + (WeightOfTypical * TypicalTailHours)) / (tail.Length + WeightOfTypical);
                double habit = hours.Where(wait => wait <= LongestHabitHours).TakeLast(3).FirstOrDefault() * 1.15;
                return new[] { LeastHours, least, quartile + (TailLengths * tailHours), habit }.Max();
            }
        }

        public static bool MayBeUnusual(TimeRange wait) => wait.DurationMs > LeastHours * LocalCalendar.HourMs;

        public void Add(TimeRange wait, double moves, bool isAbsence)
        {
            _days.Enqueue(new Wait((double)wait.DurationMs / LocalCalendar.HourMs, moves, isAbsence));
            if (_days.Count > MostDays)
            {
                _days.Dequeue();
            }
        }

        // A day stands for the empty days before it too, but not for an absence.
        private static double MovesAnHour(IReadOnlyCollection<Wait> days, double typicalHours) =>
            days.Sum(day => day.Moves) / days.Sum(day => Math.Clamp(day.Hours, 24, 24 + (2 * typicalHours)));

        private readonly record struct Wait(double Hours, double Moves, bool IsAbsence);
    }
}
