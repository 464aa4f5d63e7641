namespace Gait.Setup.Calibration;

/// <summary>A walk as a gait mat or a stopwatch measured it, by that device's own clock.</summary>
/// <param name="UtcMs">When it was walked.</param>
/// <param name="SpeedMmS">Its true speed.</param>
/// <param name="Line">Its line in the reference file.</param>
internal sealed record ReferenceWalk(long UtcMs, double SpeedMmS, long Line);
