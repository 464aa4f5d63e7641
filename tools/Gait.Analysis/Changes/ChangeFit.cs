using Gait.Analysis.Common;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>
/// Estimates one change by averaging over every step and ramp that could be it, each by its posterior probability.
/// The best fit alone would be too large and too sure, since an alarm comes when the noise happens to help.
/// </summary>
internal static class ChangeFit
{
    private const double StepPrior = 0.6;
    private const double ShapeCertainty = 0.8;
    private const double Tail = 0.025;

    /// <summary>The lengths of ramp that are tried, in days with walks.</summary>
    private static readonly int[] RampDays = [21, 42, 90, 180, 365];

    /// <param name="regression">The days before and after the change.</param>
    /// <param name="lastStart">The index of the last day on which it can have begun.</param>
    /// <param name="priors">What is expected of its size.</param>
    public static ChangeEstimate Of(StepRegression regression, int lastStart, IReadOnlyList<SizePrior> priors)
    {
        Candidate[] candidates = Normalise([.. Enumerable.Range(1, lastStart).SelectMany(start => From(regression, start, priors))]);
        double sudden = candidates.Where(candidate => candidate.IsStep).Sum(candidate => candidate.Weight);

        // A change that first shows after a gap can have begun on any day of the gap.
        LocalDate earliest = regression[StartQuantile(candidates, Tail) - 1].Date.PlusDays(1);
        return new ChangeEstimate(
            Through: regression[regression.Count - 1].Date,
            Onset: regression[StartQuantile(candidates, 0.5)].Date,
            OnsetEarliest: earliest,
            OnsetLatest: regression[StartQuantile(candidates, 1 - Tail)].Date,
            Size: SizeQuantile(candidates, 0.5),
            Interval: new SpeedInterval(SizeQuantile(candidates, Tail), SizeQuantile(candidates, 1 - Tail)),
            Shape: sudden switch
            {
                >= ShapeCertainty => ChangeShape.Sudden,
                <= 1 - ShapeCertainty => ChangeShape.Gradual,
                _ => ChangeShape.Unclear,
            });
    }

    /// <summary>Weights are still logarithms here.</summary>
    private static IEnumerable<Candidate> From(StepRegression regression, int start, IReadOnlyList<SizePrior> priors)
    {
        // A change is as likely to begin on a day without walks, so the first day after a gap stands for the whole gap.
        int startDays = regression[start].Number - regression[start - 1].Number;
        foreach (int days in RampDays.Prepend(1))
        {
            // A ramp that is still under way is measured as far as it has come, which is only part of its size.
            int whole = Math.Min(start + days, regression.Count) - 1;
            double done = (whole - start + 1.0) / days;
            Contrast contrast = regression.Ramp(start, whole);
            double shapePrior = startDays * (days == 1 ? StepPrior : (1 - StepPrior) / RampDays.Length);
            foreach (SizePrior prior in priors)
            {
                double priorMean = prior.Mean * done;
                double priorVariance = Math.Pow(prior.Sd * done, 2);
                double variance = 1 / (contrast.Precision + (1 / priorVariance));
                double size = (contrast.Score + (priorMean / priorVariance)) * variance;
                double fit = (size * size / variance) - (priorMean * priorMean / priorVariance);
                double logWeight = ((Math.Log(variance / priorVariance) + fit) / 2) + Math.Log(shapePrior * prior.Weight);
                yield return new Candidate(start, days == 1, size, Math.Sqrt(variance), logWeight);
            }
        }
    }

    private static Candidate[] Normalise(Candidate[] candidates)
    {
        const double Negligible = 1e-6;
        double highest = candidates.Max(candidate => candidate.Weight);
        double total = candidates.Sum(candidate => Math.Exp(candidate.Weight - highest));
        return
        [
            .. candidates
                .Select(candidate => candidate with { Weight = Math.Exp(candidate.Weight - highest) / total })
                .Where(candidate => candidate.Weight > Negligible),
        ];
    }

    private static int StartQuantile(Candidate[] candidates, double share)
    {
        double sum = 0;
        return candidates.First(candidate => (sum += candidate.Weight) >= share).Start;
    }

    private static double SizeQuantile(Candidate[] candidates, double share)
    {
        return Brent.FindRoot(
            size => candidates.Sum(candidate => candidate.Weight * Normal.CDF(candidate.Size, candidate.Sd, size)) - share,
            candidates.Min(candidate => candidate.Size - (4 * candidate.Sd)),
            candidates.Max(candidate => candidate.Size + (4 * candidate.Sd)),
            accuracy: 1e-6,
            maxIterations: 200);
    }

    private readonly record struct Candidate(int Start, bool IsStep, double Size, double Sd, double Weight);
}
