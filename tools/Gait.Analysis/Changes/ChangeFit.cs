using Gait.Analysis.Common;
using Gait.Analysis.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Gait.Analysis.Changes;

/// <summary>
/// Estimates a change on the day of its alarm, by averaging over every step and ramp that could be it.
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
    /// <param name="sign">1 for a rise, -1 for a fall.</param>
    /// <param name="known">What else moves the level on these days.</param>
    public static ChangeEstimate Of(DaySeries series, HomeNoise noise, int sign, Term[] known)
    {
        // There are few days to go by, and the question is how large the change is if it is real.
        SizePrior[] priors = [new(sign * 0.08, 0.035, 0.5), new(sign * 0.17, 0.06, 0.4), new(sign * 0.35, 0.15, 0.1)];
        Shape[] shapes = [.. RampDays.Prepend(1).SelectMany(days => Shapes(series, days))];
        Candidate[] candidates =
        [
            .. noise.Sample(NoiseModels).SelectMany(one => Weigh(new Regression(series, one.Model, known), shapes, priors, one.Weight)),
        ];
        double sudden = candidates.Where(candidate => candidate.Shape.IsSudden).Sum(candidate => candidate.Weight);
        int onset = StartQuantile(candidates, 0.5);

        // A change that first shows after a gap can have begun on any day of the gap.
        return new ChangeEstimate(
            Through: series[^1].Date,
            Onset: series[onset].Date,
            OnsetEarliest: series[StartQuantile(candidates, Tail) - 1].Date.PlusDays(1),
            OnsetLatest: series[StartQuantile(candidates, 1 - Tail)].Date,
            Size: SizeQuantile(candidates, 0.5),
            Interval: new SpeedInterval(SizeQuantile(candidates, Tail), SizeQuantile(candidates, 1 - Tail)),
            Shape: sudden switch
            {
                >= ShapeCertainty => ChangeShape.Sudden,
                <= 1 - ShapeCertainty => ChangeShape.Gradual,
                _ => ChangeShape.Unclear,
            });
    }

    private static IEnumerable<Shape> Shapes(DaySeries series, int days)
    {
        int lastStart = series.Count - 1;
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
            yield return new Shape(start, days <= RampDays[0], doneDays / days, prior, values);
        }
    }

    private static IEnumerable<Candidate> Weigh(Regression regression, Shape[] shapes, SizePrior[] priors, double share)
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

                // A change of the other sign is not the one that was raised, however well it fits.
                candidates.Add(new Candidate(shape, size, Math.Sqrt(variance), size * prior.Mean > 0 ? logWeight : -1e6));
            }
        }

        double total = Logs.Sum([.. candidates.Select(candidate => candidate.Weight)]);
        return candidates
            .Select(candidate => candidate with { Weight = share * Math.Exp(candidate.Weight - total) })
            .Where(candidate => candidate.Weight > Negligible);
    }

    private static int StartQuantile(Candidate[] candidates, double share)
    {
        var weights = new double[candidates.Max(candidate => candidate.Shape.Start) + 1];
        Array.ForEach(candidates, candidate => weights[candidate.Shape.Start] += candidate.Weight);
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
    private sealed record Shape(int Start, bool IsSudden, double Done, double Prior, double[] Values);

    /// <summary>One normal component of what is expected of a change's size, in m/s.</summary>
    private readonly record struct SizePrior(double Mean, double Sd, double Weight);

    private readonly record struct Candidate(Shape Shape, double Size, double Sd, double Weight);
}
