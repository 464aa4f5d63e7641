using Gait.Analysis.Common;
using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

/// <summary>Tells who made each walk from the residents' tags (Pavel et al. 2007).</summary>
internal static class TagAttribution
{
    private const int FewestSamples = 3;

    // The line fired, so somebody passed under it. Without this, a tenth of the residents' own walks would go to nobody.
    private const double LineLogOdds = 2;

    public static Attribution Run(Observations observations, TagData tags)
    {
        IReadOnlyList<UsableWalk> walks = observations.Walks;
        SortedDictionary<string, SampleWindows> windows = SampleWindows.Collect([.. walks.Select(walk => walk.UtcMs)], tags.Samples);
        double[] occupancy = Occupancy.Of(observations, tags.Calibration);
        MovementModel[] movements = [new(-1, occupancy), new(0, occupancy), new(1, occupancy)];
        double[][] weights = [.. walks.Select(_ => new double[windows.Count])];
        bool[] anyHeard = new bool[walks.Count];
        double[] logLikelihoods = new double[SampleWindows.Samples * SignalModel.States];
        foreach ((int resident, (string tag, SampleWindows samples)) in windows.Index())
        {
            var signals = new SignalModel(tags.Calibration, tag);
            for (int walk = 0; walk < walks.Count; walk++)
            {
                if (Weigh(signals, samples, walk, logLikelihoods) < FewestSamples)
                {
                    continue;
                }

                // Two tags' likelihoods are of different samples, so each is measured against its own best other explanation.
                (double through, double past) = movements[Math.Sign(walks[walk].Source.Direction) + 1].Viterbi(logLikelihoods);
                weights[walk][resident] = through + LineLogOdds > past ? Math.Exp(through - past) : 0;
                anyHeard[walk] = true;
            }
        }

        Array.ForEach(weights, Normalise);
        int unheard = anyHeard.Count(heard => !heard);
        string lack = $"Attributing a walk needs {FewestSamples} samples of one tag within 14 seconds of it, which "
            + $"{Wording.Number(unheard)} of {Wording.Count(walks.Count, "walk")} lack. Check the signal files' dates, "
            + "clock and time zone.";
        return new Attribution([.. windows.Keys], weights, unheard * 10 > walks.Count ? [lack] : []);
    }

    /// <returns>How many of the seven samples there are.</returns>
    private static int Weigh(SignalModel signals, SampleWindows samples, int walk, double[] logLikelihoods)
    {
        int heard = 0;
        Array.Clear(logLikelihoods);
        for (int sample = 0; sample < SampleWindows.Samples; sample++)
        {
            if (!samples[walk, sample].IsEmpty)
            {
                signals.Weigh(samples[walk, sample], logLikelihoods.AsSpan(sample * SignalModel.States, SignalModel.States));
                heard++;
            }
        }

        return heard;
    }

    private static void Normalise(double[] weights)
    {
        double sum = weights.Sum();
        for (int i = 0; sum > 0 && i < weights.Length; i++)
        {
            weights[i] /= sum;
        }
    }
}
