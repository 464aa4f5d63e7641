using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Walkers;
using Gait.Model.Diaries;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>All that the episodes stage reads. It holds no walk and no firing, so the stage's cost follows the days alone.</summary>
/// <param name="Household">Each resident's days.</param>
/// <param name="Movements">One for each day with a walk or a firing.</param>
/// <param name="Calendar">The home's.</param>
internal sealed record HomeRecord(Household Household, IReadOnlyList<DayMovement> Movements, LocalCalendar Calendar)
{
    /// <summary>The present, where a gateway should still be sending. For a recording, its last moment.</summary>
    public required long EndUtcMs { get; init; }

    /// <summary>Whether a gateway should still be sending.</summary>
    public bool IsLive { get; init; }

    /// <summary>The day on which the record is read, if that is known.</summary>
    public LocalDate? Today { get; init; }

    /// <summary>Empty for a home without a line.</summary>
    public IReadOnlyList<string> LineSensors { get; init; } = [];

    public IReadOnlyList<EquipmentEvent> Equipment { get; init; } = [];

    /// <summary>The times for which the user has said that the resident is away, or that nothing is to be judged.</summary>
    public TimeRanges KnownAway { get; init; } = TimeRanges.None;

    /// <summary>By date.</summary>
    public IReadOnlyList<DiaryEntry> Diary { get; init; } = [];

    /// <summary>The day of the last moment before <see cref="EndUtcMs"/>.</summary>
    public LocalDate EndDate => Calendar.DateOf(EndUtcMs - 1);

    public static HomeRecord Of(Observations observations, Household household, IReadOnlyList<DayMovement> movements)
    {
        long lastUtcMs = observations.Coverage.Span?.UntilUtcMs ?? 0;
        long? readUtcMs = observations.History.ReadUtcMs;
        bool live = observations.History.HasGateway && readUtcMs is not null;

        // Whoever moves in the home while the resident is away is someone else.
        TimeRanges away = observations.TimesOf(entry => entry.Kind == DiaryKind.Away);
        DayMovement[] own = [.. movements.Where(day => !away.Overlaps(observations.Calendar.RangeOf(day.Date)))];
        return new HomeRecord(household, own, observations.Calendar)
        {
            EndUtcMs = live ? Math.Max(lastUtcMs, readUtcMs.GetValueOrDefault()) : lastUtcMs,
            IsLive = live,
            Today = readUtcMs is { } utcMs ? observations.Calendar.DateOf(utcMs) : null,
            LineSensors = observations.Home.Line?.Sensors ?? [],
            Equipment = observations.Line.Events,
            KnownAway = observations.TimesOf(entry => entry.Kind.Excuses),
            Diary = observations.Diary,
        };
    }
}
