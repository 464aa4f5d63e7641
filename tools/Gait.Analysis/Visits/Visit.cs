using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>A period in which more than one person seems to have been moving about the home.</summary>
internal sealed record Visit
{
    [JsonIgnore]
    public TimeRange Range { get; init; }

    /// <summary>In the home's local time.</summary>
    public LocalDateTime From { get; init; }

    public LocalDateTime Until { get; init; }

    public double Minutes => Math.Round(Range.DurationMs / 60_000.0, 1);

    /// <summary>The model's probability of company, averaged over the period.</summary>
    public double Probability { get; init; }

    public int Firings { get; init; }

    /// <summary>Changes of room too quick for one person.</summary>
    public int Jumps { get; init; }

    /// <summary>Whether an entrance was used as it began; null where no entrance sensor was heard.</summary>
    public bool? BeganAtEntrance { get; init; }
}
