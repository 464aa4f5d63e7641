namespace Gait.Model.Tags;

/// <summary>One transmission of a worn tag.</summary>
/// <param name="UtcMs">When it was sent.</param>
/// <param name="Tag">The wearer's name.</param>
/// <param name="Rssi">Its strength at each of the calibration's stations; NaN where a station did not hear it.</param>
internal readonly record struct TagSample(long UtcMs, string Tag, float[] Rssi);
