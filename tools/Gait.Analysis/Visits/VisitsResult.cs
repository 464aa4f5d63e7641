using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Model.Time;

namespace Gait.Analysis.Visits;

internal sealed record VisitsResult : IAnalysisResult
{
    /// <summary>The days with firings that were searched.</summary>
    public int Days { get; init; }

    public double Hours => Periods.TotalMs / (double)LocalCalendar.HourMs;

    public IReadOnlyList<Visit> Visits { get; init; } = [];

    public IReadOnlyList<RhythmHour> Rhythm { get; init; } = [];

    public IReadOnlyList<string> Lacks { get; init; } = [];

    /// <summary>Whether in some season there was company for too much of the time to be visits.</summary>
    [JsonIgnore]
    public bool SeemsShared { get; init; }

    /// <summary>What the other analyses leave out.</summary>
    [JsonIgnore]
    public TimeRanges Periods => new(Visits.Select(visit => visit.Range));
}
