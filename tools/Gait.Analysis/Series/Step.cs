namespace Gait.Analysis.Series;

/// <summary>A step that was noticed, by index into the days of its series.</summary>
/// <param name="Onset">The likeliest first day of the new level.</param>
/// <param name="Raised">The day on which it was noticed.</param>
/// <param name="Sign">1 for a rise, -1 for a fall.</param>
internal sealed record Step(int Onset, int Raised, int Sign);
