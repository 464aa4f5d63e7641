namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>What really happened.</summary>
/// <param name="GapMs">No two walks of a run have the same, so each is known again by it.</param>
/// <param name="Home">Whose walk it is.</param>
/// <param name="Name">The home that the gateway's settings named.</param>
/// <param name="AtMs">When it began.</param>
/// <param name="Gateway">What measured it.</param>
internal sealed record MeasuredWalk(int GapMs, string Home, string Name, long AtMs, SimulatedGateway Gateway)
{
    /// <summary>When the gateway's copy was destroyed, if it was.</summary>
    public long? DestroyedMs { get; set; }

    /// <summary>It was measured while the flash took nothing.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>It was stored, and then erased.</summary>
    public bool IsErased { get; set; }

    /// <summary>It was measured before its home was erased. If it is absent, that is as it should be.</summary>
    public bool PredatesErasure { get; set; }
}
