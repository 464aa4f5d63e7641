namespace Gait.Model.Tags;

/// <summary>One transmission from a known place.</summary>
/// <param name="Tag">The tag that sent it; empty for a walk that serves all tags.</param>
/// <param name="State">Where it was, relative to the line.</param>
/// <param name="Room">The home file's name for that room; empty where none was given.</param>
/// <param name="Rssi">Its strength at each station; NaN where a station did not hear it.</param>
internal sealed record CalibrationSample(string Tag, TagState State, string Room, float[] Rssi);
