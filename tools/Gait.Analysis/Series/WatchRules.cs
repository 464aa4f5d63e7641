namespace Gait.Analysis.Series;

/// <summary>What a <see cref="StepWatch"/> looks for.</summary>
/// <param name="Sizes">The steps that matter, each with its share of the attention.</param>
/// <param name="Threshold">The summed likelihood ratio that raises an alarm. The `changes` benchmark measures its effect.</param>
/// <param name="LeastDaysAfter">The days that a new level must have lasted.</param>
internal sealed record WatchRules((double Size, double Weight)[] Sizes, double Threshold, int LeastDaysAfter);
