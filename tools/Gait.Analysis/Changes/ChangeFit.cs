using Gait.Analysis.Common;
using Gait.Analysis.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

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
    private const int NoiseModels = 4;

    /// <summary>Starts are tried on every day for this long back, then on every second day, and so on.</summary>
    private const int DaysForEachStride = 40;

    private const int StartsForEachRampLength = 7;

    /// <summary>The lengths of ramp that are tried, in days.</summary>
    private static readonly int[] RampDays = [7, 21, 42, 90, 180, 365, 730];

    /// <param name="series">The days before and after the change.</param>
    /// <param name="noise">The home's.</param>
    /// <param name="lastStart">The index of the last day on which it can have begun.</param>
    /// <param name="priors">What is expected of its size.</param>
    public static ChangeEstimate Of(DaySeries series, HomeNoise noise, int lastStart, IReadOnlyList<SizePrior> priors)
    {
        Shape[] shapes = [.. RampDays.Prepend(1).SelectMany(days => Shapes(series, days, lastStart))];
        Candidate[] candidates =
        [
            .. noise.Sample(NoiseModels).SelectMany(one => Weigh(new Regression(series, one.Model, []), shapes, priors, one.Weight)),
        ];
        double sudden = candidates.Where(candidate => candidate.Shape.IsSudden).Sum(candidate => candidate.Weight);
        int onset = Quantile(candidates, shape => shape.Start, 0.5);

        // A change that first shows after a gap can have begun on any day of the gap.
        return new ChangeEstimate(
            Through: series[^1].Date,
            Onset: series[onset].Date,
            OnsetEarliest: series[Quantile(candidates, shape => shape.Start, Tail) - 1].Date.PlusDays(1),
            OnsetLatest: series[Quantile(candidates, shape => shape.Start, 1 - Tail)].Date,
            Size: SizeQuantile(candidates, 0.5),
            Interval: new SpeedInterval(SizeQuantile(candidates, Tail), SizeQuantile(candidates, 1 - Tail)),
            Shape: sudden switch
            {
                >= ShapeCertainty => ChangeShape.Sudden,
                <= 1 - ShapeCertainty => ChangeShape.Gradual,
                _ => ChangeShape.Unclear,
            })
        {
            Settled = series[Quantile(candidates, shape => shape.Whole, 0.5)].Date,
        };
    }

    private static IEnumerable<Shape> Shapes(DaySeries series, int days, int lastStart)
    {
        for (int start = lastStart, stride; start > 0; start -= stride)
        {
            stride = Math.Max(1 + ((lastStart - start) / DaysForEachStride), days / StartsForEachRampLength);

            // A ramp that is still under way is measured as far as it has come, which is only part of its size.
            int before = series[start].Number - 1;
            double doneDays = Math.Min(days, series[^1].Number - before);
            var values = new double[series.Count - start];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = Math.Min(1, (series[start + i].Number - before) / doneDays);
            }

            // A change is as likely to begin on a day without walks, so a start stands for all the days since the one before.
            int startDays = series[start].Number - series[Math.Max(0, start - stride)].Number;
            double prior = startDays * (days == 1 ? StepPrior : (1 - StepPrior) / RampDays.Length);
            yield return new Shape(start, start + Array.IndexOf(values, 1), days <= RampDays[0], doneDays / days, prior, values);
        }
    }

    private static IEnumerable<Candidate> Weigh(Regression regression, Shape[] shapes, IReadOnlyList<SizePrior> priors, double share)
    {
        const double Negligible = 1e-5;
        List<Candidate> candidates = [];
        foreach (Shape shape in shapes)
        {
            Contrast contrast = regression.Try(shape.Values, shape.Start);
            foreach (SizePrior prior in priors)
            {
                double priorMean = prior.Mean * shape.Done;
                double priorVariance = Math.Pow(prior.Sd * shape.Done, 2);
                double variance = 1 / (contrast.Precision + (1 / priorVariance));
                double size = (contrast.Score + (priorMean / priorVariance)) * variance;
                double fit = (size * size / variance) - (priorMean * priorMean / priorVariance);
                double logWeight = ((Math.Log(variance / priorVariance) + fit) / 2) + Math.Log(shape.Prior * prior.Weight);
                candidates.Add(new Candidate(shape, size, Math.Sqrt(variance), logWeight));
            }
        }

        double total = Logs.Sum([.. candidates.Select(candidate => candidate.Weight)]);
        return candidates
            .Select(candidate => candidate with { Weight = share * Math.Exp(candidate.Weight - total) })
            .Where(candidate => candidate.Weight > Negligible);
    }

    private static int Quantile(Candidate[] candidates, Func<Shape, int> dayOf, double share)
    {
        var weights = new double[candidates.Max(candidate => dayOf(candidate.Shape)) + 1];
        Array.ForEach(candidates, candidate => weights[dayOf(candidate.Shape)] += candidate.Weight);
        double left = share * weights.Sum();
        return Array.FindIndex(weights, weight => (left -= weight) <= 0);
    }

    private static double SizeQuantile(Candidate[] candidates, double share)
    {
        double wanted = share * candidates.Sum(candidate => candidate.Weight);
        return Brent.FindRoot(
            size => candidates.Sum(candidate => candidate.Weight * Normal.CDF(candidate.Size, candidate.Sd, size)) - wanted,
            candidates.Min(candidate => candidate.Size - (4 * candidate.Sd)),
            candidates.Max(candidate => candidate.Size + (4 * candidate.Sd)),
            accuracy: 1e-5,
            maxIterations: 200);
    }

    /// <summary>A course that the change may have taken. <paramref name="Values"/> run from its start to the last day.</summary>
    private sealed record Shape(int Start, int Whole, bool IsSudden, double Done, double Prior, double[] Values);

    private readonly record struct Candidate(Shape Shape, double Size, double Sd, double Weight);
}
