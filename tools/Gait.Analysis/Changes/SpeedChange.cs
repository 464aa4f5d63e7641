using Gait.Analysis.Common;

namespace Gait.Analysis.Changes;

/// <summary>A change in m/s, or in m/s a year, with its 95% interval. A slowing is negative.</summary>
internal sealed record SpeedChange(double Size, SpeedInterval Interval);
