namespace Gait.Analysis.Common;

/// <summary>How a walk was measured. Speeds from two scales can differ though the person does not.</summary>
/// <param name="Setup">Counts recalibrations and repairs of the line.</param>
/// <param name="MissingSensor">The position in the line of the sensor that was not heard.</param>
/// <param name="SensorDown">Whether that sensor also missed the last few walks. A chance miss favours fast walks.</param>
/// <param name="UnevenWay">The direction of a flagged walk that is compared only with others like it.</param>
internal readonly record struct SpeedScale(int Setup, int? MissingSensor, bool SensorDown, int? UnevenWay = null);
