namespace Gait.Analysis.Changes;

/// <summary>How much this person's speed varies without any lasting change, as SDs in m/s.</summary>
/// <param name="BetweenWalks">Within a day.</param>
/// <param name="BetweenDays">From one day to the next.</param>
/// <param name="Wander">In swings that last from days to months.</param>
internal readonly record struct Noise(double BetweenWalks, double BetweenDays, double Wander);
