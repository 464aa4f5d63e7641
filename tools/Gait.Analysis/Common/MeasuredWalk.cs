namespace Gait.Analysis.Common;

internal readonly record struct MeasuredWalk(UsableWalk Walk, SpeedScale Scale);
