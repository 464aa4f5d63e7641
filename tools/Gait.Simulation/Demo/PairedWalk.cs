using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Demo;

/// <summary>A true pass, and the walk that was published for it, if any.</summary>
internal sealed record PairedWalk(Pass Pass, Walk? Walk)
{
    private const int FarthestMs = 10_000;

    /// <summary>Measured less true, where there is a walk that analyses would use.</summary>
    public double? ErrorCmS => Walk is not null && Walk.IsTrusted()
        ? (Walk.SpeedMmS / 10.0) - Pass.SpeedCmS
        : null;

    public static IReadOnlyList<PairedWalk> Pair(IEnumerable<Pass> passes, IReadOnlyCollection<Walk> walks) =>
    [
        .. passes.Select(pass => new PairedWalk(
            pass,
            walks.FirstOrDefault(walk => walk.UtcMs is long utcMs && Math.Abs(utcMs - pass.UtcMs) < FarthestMs))),
    ];
}
