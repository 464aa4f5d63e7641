using Gait.Analysis.Common;

namespace Gait.Analysis.Changes;

/// <summary>One day's walks on one scale. <paramref name="Squares"/> sums their squared distances from the mean.</summary>
internal readonly record struct ScaleMean(SpeedScale Scale, int N, double Mean, double Squares);
