using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Episodes;

internal enum EpisodeKind
{
    /// <summary>A sudden change of speed, either way.</summary>
    Step,
    Decline,

    /// <summary>Days that were slower, and are over or too few to be called lasting.</summary>
    Dip,

    /// <summary>A gradual gain, as a rule after a loss.</summary>
    Recovery,

    /// <summary>An unusually long time without movement.</summary>
    Absence,
    Household,
}

/// <summary>One thing that happened in a resident's life.</summary>
/// <param name="Kind">What it was.</param>
/// <param name="From">Its first day.</param>
/// <param name="Through">Its last day: the same for a step, and the last day with walks for one that is under way.</param>
internal sealed record Episode(EpisodeKind Kind, LocalDate From, LocalDate Through)
{
    /// <summary>In m/s against the level before it, and negative for a loss. Null for an absence or a change in the household.</summary>
    public double? Size { get; init; }

    public SpeedInterval? Interval { get; init; }

    /// <summary>The lasting level before it, in m/s.</summary>
    public double? SpeedBefore { get; init; }

    /// <summary>The day on which it was first raised; null if it only shows with hindsight.</summary>
    public LocalDate? Detected { get; init; }

    public bool UnderWay { get; init; }

    /// <summary>False where the daily watch raised it, and the days since neither prove nor refute it.</summary>
    public bool Confirmed { get; init; } = true;

    /// <summary>For an absence or a change in the household, one sentence.</summary>
    [JsonIgnore]
    public string? Summary { get; init; }

    /// <summary>For a dip, the walks on its days as a share of the usual number, where they were clearly fewer.</summary>
    [JsonIgnore]
    public double? WalksShare { get; init; }

    [JsonIgnore]
    public int Days => Period.DaysBetween(From, Through) + 1;

    /// <summary>Whether it moved the lasting level.</summary>
    [JsonIgnore]
    public bool Lasts => Kind is EpisodeKind.Step or EpisodeKind.Decline or EpisodeKind.Recovery;

    [JsonIgnore]
    public bool IsSlowing => Lasts && Size < 0;
}
