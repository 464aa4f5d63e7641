using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Summary;
using Gait.Model.Conditions;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>A home's episodes. What it inherits is that of the resident about whom there is most to tell.</summary>
internal sealed record ChangesResult : ResidentChanges
{
    public ChangesResult(ResidentChanges first)
        : base(first)
    {
    }

    /// <summary>Each one's own, where two people live.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<ResidentChanges> Residents { get; init; } = [];

    [JsonPropertyOrder(1)]
    public IReadOnlyList<Absence> Absences { get; init; } = [];

    [JsonPropertyOrder(1)]
    public IReadOnlyList<EquipmentEvent> Equipment { get; init; } = [];

    [JsonPropertyOrder(1)]
    public IReadOnlyList<DullSpell> DullSensors { get; init; } = [];

    /// <summary>One for each event in the home, in the order in which they were found. Those that are over are among them.</summary>
    [JsonIgnore]
    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    /// <summary>Null until the home's habits are known.</summary>
    [JsonIgnore]
    public double? UnusualHoursWithoutWalk { get; init; }

    /// <summary>The present where a gateway should be sending, and the last day of a recording.</summary>
    [JsonIgnore]
    public LocalDate AsOf { get; init; }

    /// <summary>Every resident, whether there is one or two.</summary>
    [JsonIgnore]
    public IReadOnlyList<ResidentChanges> Everyone => Residents.Count > 0 ? Residents : [this];
}

/// <summary>One resident's story, without their company.</summary>
internal record ResidentChanges : IAnalysisResult
{
    /// <summary>Null where one person lives.</summary>
    public string? Resident { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name => Resident;

    public Verdict Verdict { get; init; } = new(VerdictKind.TooEarly, "No walks have been measured.", "");

    /// <summary>The newest first.</summary>
    public IReadOnlyList<Episode> Episodes { get; init; } = [];

    /// <summary>What the daily watch raised, in that order.</summary>
    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>The present level less that of the first four weeks, carried across equipment events.</summary>
    public NetChange? Overall { get; init; }

    /// <summary>The slope of one straight line through the whole record.</summary>
    public SpeedChange? SlopePerYear { get; init; }

    public Course? Course { get; init; }

    public IReadOnlyList<HabitChange> FewerWalks { get; init; } = [];

    public IReadOnlyList<HabitChange> MoreVariable { get; init; } = [];

    public IReadOnlyList<HabitChange> MoreStops { get; init; } = [];

    public int DaysWithWalks { get; init; }

    /// <summary>The SDs that the detector has learned; null before it starts.</summary>
    public Noise? Noise { get; init; }

    public IReadOnlyList<string> Lacks { get; init; } = [];

    /// <summary>A slowing that is not raised, because another walker may explain it.</summary>
    [JsonIgnore]
    public ChangeEstimate? Held { get; init; }

    /// <summary>The last day with a measured walk.</summary>
    [JsonIgnore]
    public LocalDate? LastDay { get; init; }

    /// <summary>The latest weeks' mean, moved to the last day where the level changed within them. Null on too few walks.</summary>
    [JsonIgnore]
    public SpeedLevel? Current { get; init; }

    /// <summary>Null without a usable walk.</summary>
    [JsonIgnore]
    public SpeedLevels? Levels { get; init; }

    /// <summary>Null before the detector starts.</summary>
    [JsonIgnore]
    public LevelHistory? History { get; init; }

    /// <summary>Those that became something else are among them, since each was raised.</summary>
    [JsonIgnore]
    public IReadOnlyList<Dip> Dips { get; init; } = [];

    /// <summary>
    /// Whether later walks have shown a slowing to be chance. One that is part of no episode still stands while no episode
    /// explains a sure net loss, as early in a slow decline.
    /// </summary>
    public bool Refutes(Change slowing) => slowing.Review.Episode is null
        && !(Verdict.Kind == VerdictKind.Slower && Overall?.Interval.High < 0 && slowing.Review.Interval.High < 0
            && !Episodes.Any(episode => episode is { Lasts: true, IsSlowing: true }));
}

/// <summary>Where the speed is heading at the end of the record.</summary>
internal enum Course
{
    /// <summary>Too soon after a change, or too close to call.</summary>
    Unclear,
    Steady,
    Falling,

    /// <summary>Rising after a slowing.</summary>
    Recovering,
    Rising,
}

/// <summary>A change in m/s, or in m/s a year, with its 95% interval. A slowing is negative.</summary>
internal sealed record SpeedChange(double Size, SpeedInterval Interval);

/// <summary>How much this person's speed varies without any lasting change, as SDs in m/s.</summary>
/// <param name="BetweenWalks">Within a day.</param>
/// <param name="BetweenDays">From one day to the next.</param>
/// <param name="Wander">In swings that last from days to months.</param>
internal readonly record struct Noise(double BetweenWalks, double BetweenDays, double Wander);
