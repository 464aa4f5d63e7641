using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>
/// When a change began and how large it is, from the walks up to <paramref name="Through"/>. Intervals are 95%.
/// </summary>
internal sealed record ChangeEstimate(
    LocalDate Through,
    LocalDate Onset,
    LocalDate OnsetEarliest,
    LocalDate OnsetLatest,
    double Size,
    SpeedInterval Interval,
    ChangeShape Shape)
{
    /// <summary>The day with walks by which it was complete: the onset for a step, the last day for a change under way.</summary>
    [JsonIgnore]
    public LocalDate Settled { get; init; }
}
