using Gait.Analysis.Common;
using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

/// <summary>
/// The yardstick for <see cref="TagAttribution"/>: the same mixtures, but each sample is judged alone, with no movement.
/// </summary>
internal static class SampleAloneAttribution
{
    /// <summary>Gives each walk to the tag whose samples have the greatest summed probability of being under the line.</summary>
    /// <param name="observations">The walks.</param>
    /// <param name="tags">The tags' data.</param>
    /// <param name="reach">How many samples on each side of the walk's own also count.</param>
    public static string[] Walkers(Observations observations, TagData tags, int reach)
    {
        var wearers = SampleWindows.Collect([.. observations.Walks.Select(walk => walk.UtcMs)], tags.Samples)
            .Select(tag => (Name: tag.Key, Windows: tag.Value, Signals: new SignalModel(tags.Calibration, tag.Key)))
            .ToArray();
        int[] samples = [.. Enumerable.Range(SampleWindows.Middle - reach, (2 * reach) + 1)];
        string Walker(int walk) =>
            wearers.MaxBy(wearer => samples.Sum(sample => UnderLine(wearer.Signals, wearer.Windows[walk, sample]))).Name;

        return [.. Enumerable.Range(0, observations.Walks.Count).Select(Walker)];
    }

    private static double UnderLine(SignalModel signals, ReadOnlySpan<float> rssi)
    {
        if (rssi.IsEmpty)
        {
            return 0;
        }

        double[] logLikelihoods = new double[SignalModel.States];
        signals.Weigh(rssi, logLikelihoods);
        return Math.Exp(logLikelihoods[(int)TagState.Test]) / logLikelihoods.Sum(Math.Exp);
    }
}
