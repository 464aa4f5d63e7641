using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>
/// One change that the daily watch raised. All but <paramref name="Review"/> is as it stood on the day, and later walks never alter it.
/// </summary>
/// <param name="Detected">The first day on which the data so far raised it.</param>
/// <param name="Onset">The first day of the change.</param>
/// <param name="OnsetEarliest">With <paramref name="OnsetLatest"/>, the onset's 95% interval.</param>
/// <param name="OnsetLatest">Never after <paramref name="Detected"/>.</param>
/// <param name="Size">In m/s; negative for a slowing.</param>
/// <param name="Interval">The size's.</param>
/// <param name="Shape">Sudden or gradual.</param>
/// <param name="Review">The same with hindsight: the episode that it is part of, or else what is left of it.</param>
internal sealed record Change(
    LocalDate Detected,
    LocalDate Onset,
    LocalDate OnsetEarliest,
    LocalDate OnsetLatest,
    double Size,
    SpeedInterval Interval,
    ChangeShape Shape,
    ChangeEstimate Review)
{
    /// <summary>Whether it is part of an episode, whose interval rules out no change on the side of the alarm.</summary>
    public bool Holds => Review.Episode is not null && (Size < 0 ? Review.Interval.High < 0 : Review.Interval.Low > 0);
}

/// <summary>When a change began and how large it is, from the walks up to <paramref name="Through"/>. Intervals are 95%.</summary>
internal sealed record ChangeEstimate(
    LocalDate Through,
    LocalDate Onset,
    LocalDate OnsetEarliest,
    LocalDate OnsetLatest,
    double Size,
    SpeedInterval Interval,
    ChangeShape Shape)
{
    /// <summary>Null on the day of the alarm, and where later walks have shown it to be chance.</summary>
    [JsonIgnore]
    public Episode? Episode { get; init; }
}

internal enum ChangeShape
{
    /// <summary>The data fit a step and a ramp about equally.</summary>
    Unclear,
    Sudden,
    Gradual,
}
