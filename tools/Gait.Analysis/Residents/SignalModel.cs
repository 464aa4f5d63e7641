using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

/// <summary>The paper's f(R|q) for one resident: a Gaussian mixture of signal strengths for each of the four states.</summary>
internal sealed class SignalModel
{
    public const int States = 4;

    private const int MostComponents = 8;
    private const double LeastSdDb = 1.5;

    // Lets no sample, however odd, outweigh all its neighbours: a hand over the tag costs one sample, not the walk.
    private const double GreatestLogRatio = 8;

    private readonly GaussianMixture[] _mixtures;

    /// <summary>Uses the tag's own samples of each state where they are enough, and everyone's where they are not.</summary>
    public SignalModel(TagCalibration calibration, string tag)
    {
        _mixtures = [.. Enum.GetValues<TagState>().Select(state => Fit([.. calibration.Samples.Where(s => s.State == state)], tag))];
    }

    /// <summary>Fills in the log-likelihood of a sample in each state, relative to the likeliest.</summary>
    public void Weigh(ReadOnlySpan<float> rssi, Span<double> logLikelihoods)
    {
        double greatest = double.NegativeInfinity;
        for (int state = 0; state < States; state++)
        {
            logLikelihoods[state] = _mixtures[state].LogDensity(rssi);
            greatest = Math.Max(greatest, logLikelihoods[state]);
        }

        foreach (ref double value in logLikelihoods)
        {
            value = Math.Max(value - greatest, -GreatestLogRatio);
        }
    }

    private static GaussianMixture Fit(CalibrationSample[] samples, string tag)
    {
        CalibrationSample[] own = [.. samples.Where(sample => sample.Tag.Equals(tag, StringComparison.OrdinalIgnoreCase))];
        float[][] points = [.. (own.Length >= TagCalibration.FewestSamples ? own : samples).Select(sample => sample.Rssi)];
        int most = Math.Clamp(points.Length / TagCalibration.FewestSamples, 1, MostComponents);
        return GaussianMixture.Grow(points, LeastSdDb).Take(most).MinBy(mixture => mixture.Bic)!;
    }
}
