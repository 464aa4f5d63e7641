namespace Gait.Model.Tags;

/// <summary>A calibration walk, with at least <see cref="FewestSamples"/> samples of each state.</summary>
/// <param name="Stations">The base stations' columns.</param>
/// <param name="Samples">In no particular order.</param>
internal sealed record TagCalibration(IReadOnlyList<string> Stations, IReadOnlyList<CalibrationSample> Samples)
{
    public const int FewestSamples = 10;
}
