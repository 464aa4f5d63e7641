using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

internal sealed record VisitsResult : IAnalysisResult
{
    /// <summary>The days that were searched.</summary>
    public int Days { get; init; }

    public double Hours => Periods.TotalMs / (double)LocalCalendar.HourMs;

    public IReadOnlyList<Visit> Visits { get; init; } = [];

    public IReadOnlyList<RhythmHour> Rhythm { get; init; } = [];

    public IReadOnlyList<string> Lacks { get; init; } = [];

    /// <summary>Since when the rooms have shown company for too much of the time to be visits; null if they do not at present.</summary>
    [JsonIgnore]
    public LocalDate? SharedSince { get; init; }

    [JsonIgnore]
    public TimeRanges Periods => new(Visits.Select(visit => visit.Range));
}

internal enum VisitSign
{
    /// <summary>Movement in two rooms at once.</summary>
    Rooms,

    /// <summary>A burst of passes at a speed that is not a resident's.</summary>
    Line,
}

/// <summary>A period in which someone besides the residents seems to have been moving about the home.</summary>
internal sealed class Visit(TimeRange range, LocalCalendar calendar)
{
    [JsonIgnore]
    public TimeRange Range => range;

    /// <summary>In the home's local time.</summary>
    public LocalDateTime From { get; } = calendar.TimeOf(range.FromUtcMs);

    public LocalDateTime Until { get; } = calendar.TimeOf(range.UntilUtcMs);

    public double Minutes => Math.Round(Range.DurationMs / 60_000.0, 1);

    public VisitSign SeenBy { get; init; }

    /// <summary>The model's probability of company, averaged over the period.</summary>
    public double Probability { get; init; }

    public int Firings { get; init; }

    /// <summary>Changes of room too quick for one person.</summary>
    public int Jumps { get; init; }

    /// <summary>Whether an entrance was used as it began; null where no entrance sensor was heard, or only the line saw it.</summary>
    public bool? BeganAtEntrance { get; init; }
}
