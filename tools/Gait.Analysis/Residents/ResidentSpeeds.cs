namespace Gait.Analysis.Residents;

/// <param name="Name">The tag's name, or "slower" or "faster".</param>
/// <param name="Overall">Over the whole recording; null with too few walks.</param>
/// <param name="Days">Only the days on which this resident walked, so an absence is a gap.</param>
internal sealed record ResidentSpeeds(string Name, WeightedSpeeds? Overall, IReadOnlyList<ResidentWeek> Days);
