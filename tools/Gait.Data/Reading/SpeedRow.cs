namespace Gait.Data.Reading;

/// <summary>A row that gives a walk's speed.</summary>
/// <param name="UtcMs">When it was walked; null only where the reader was told to keep rows without a time.</param>
/// <param name="SpeedMmS">Its speed.</param>
/// <param name="Row">The row, for its line and its other columns.</param>
internal readonly record struct SpeedRow(long? UtcMs, double SpeedMmS, TableRow Row);
