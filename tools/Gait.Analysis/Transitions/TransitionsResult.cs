using System.Text.Json.Serialization;
using Gait.Analysis.Common;

namespace Gait.Analysis.Transitions;

internal sealed record TransitionsResult : IAnalysisResult
{
    public IReadOnlyList<PairSummary> Pairs { get; init; } = [];

    /// <summary>The pairs seen 50 times or fewer, which are left out.</summary>
    public int RarePairs { get; init; }

    /// <summary>The walks beyond 2 SD of the mean, which are left out.</summary>
    public int OutlierWalks { get; init; }

    /// <summary>Of the estimates, by nested cross-validation.</summary>
    public Validation? Validation => Model?.Validation;

    /// <summary>Each training day is held out once.</summary>
    public int? TrainingDays => Validation?.Days;

    /// <summary>What makes the estimates less sure than their error says.</summary>
    public IReadOnlyList<string> Warnings => TrainingDays is { } days and < TransitionAnalysis.EnoughDays
        ? [$"The link to the line was learned from only {Wording.Count(days, "day")}. The method needs about "
            + $"{TransitionAnalysis.EnoughDays} training days, so take what it gives as rough."]
        : [];

    /// <summary>The RMS standard error of the line's own daily means. No error against them can be much smaller.</summary>
    public double? LineError { get; init; }

    public IReadOnlyList<FeatureScore> Features { get; init; } = [];

    public IReadOnlyList<LearningPoint> LearningCurve { get; init; } = [];

    /// <summary>Empty unless the model beats guessing.</summary>
    public IReadOnlyList<SpeedEstimate> Estimates { get; init; } = [];

    [JsonIgnore]
    public TransitionModel? Model { get; init; }

    public IReadOnlyList<string> Lacks { get; init; } = [];
}
