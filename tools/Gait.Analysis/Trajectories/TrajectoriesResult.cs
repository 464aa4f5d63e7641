using Gait.Analysis.Common;

namespace Gait.Analysis.Trajectories;

internal sealed record TrajectoriesResult : IAnalysisResult
{
    /// <summary>The events that are left after cleaning.</summary>
    public int Events { get; init; }

    /// <summary>The rest time τ; null where none was given and the data favours none.</summary>
    public int? RestS { get; init; }

    public IReadOnlyList<RestTimeTrial> RestTimes { get; init; } = [];

    /// <summary>Which sensors are next to each other. A route keeps to these links.</summary>
    public IReadOnlyList<SensorLink> Adjacency { get; init; } = [];

    /// <summary>The home file's paths, then the commonest routes.</summary>
    public IReadOnlyList<Trajectory> Trajectories { get; init; } = [];

    public IReadOnlyList<string> Lacks { get; init; } = [];
}
