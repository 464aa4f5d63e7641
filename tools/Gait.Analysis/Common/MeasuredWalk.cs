namespace Gait.Analysis.Common;

internal readonly record struct MeasuredWalk(UsableWalk Walk, SpeedScale Scale)
{
    /// <summary>The walker stopped on the way, and the speed is that of the other gaps.</summary>
    public bool HadStop { get; init; }
}
