namespace Gait.Model.Tags;

/// <param name="Calibration">The calibration walk.</param>
/// <param name="Samples">In any order. They stream, since two tags send 16 million in a year.</param>
internal sealed record TagData(TagCalibration Calibration, IEnumerable<TagSample> Samples);
