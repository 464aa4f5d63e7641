using Gait.Analysis.Common;
using Gait.Analysis.Series;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>The present level less the person's own baseline, in m/s. The interval allows for wander and seasons.</summary>
/// <param name="Size">Negative for someone who is slower.</param>
/// <param name="Interval">95%.</param>
/// <param name="BaselineThrough">The baseline runs from the first day with walks to this one.</param>
/// <param name="PresentFrom">The present runs from this day to the last with walks.</param>
internal sealed record NetChange(double Size, SpeedInterval Interval, LocalDate BaselineThrough, LocalDate PresentFrom)
{
    /// <summary>The length of the baseline and of the present.</summary>
    public const int Days = 28;

    /// <summary>The days with walks that a level needs, unless a change has cut it short.</summary>
    public const int LeastDays = 7;

    /// <summary>Null until there is a week after the baseline, or a change.</summary>
    /// <param name="series">The daily means.</param>
    /// <param name="noise">The home's.</param>
    /// <param name="changes">Those that hold.</param>
    public static NetChange? Of(DaySeries series, HomeNoise noise, Change[] changes)
    {
        // Neither level reaches across a change, or it would be a mean of two levels.
        int baselineUntil = Math.Max(series.FirstFrom(series[0].Number + Days), 2 * LeastDays);
        int presentFrom = Math.Min(series.FirstFrom(series[^1].Number - Days + 1), series.Count - LeastDays);
        ChangeEstimate[] steps = [.. changes.Select(change => change.Review).Where(review => review.Shape != ChangeShape.Gradual)];
        if (steps.Length > 0)
        {
            baselineUntil = Math.Min(baselineUntil, Math.Max(LeastDays, series.IndexOf(steps[0].Onset)));
            presentFrom = Math.Max(presentFrom, Math.Min(series.IndexOf(steps[^1].Settled), series.Count - 2));
        }

        presentFrom = Math.Max(presentFrom, baselineUntil);
        if (series.Count - presentFrom < (steps.Length > 0 ? 2 : LeastDays))
        {
            return null;
        }

        var weights = new double[series.Count];
        Weigh(0, baselineUntil, sign: -1);
        Weigh(presentFrom, series.Count, sign: 1);
        Fitted net = noise.Sum(series, weights, [.. changes.Select(change => SpeedChanges.TermOf(change, series))]);
        return new NetChange(net.Value, net.Interval, series[baselineUntil - 1].Date, series[presentFrom].Date);

        void Weigh(int from, int until, int sign)
        {
            double total = Enumerable.Range(from, until - from).Sum(series.WeightOf);
            for (int day = from; day < until; day++)
            {
                weights[day] = sign * series.WeightOf(day) / total;
            }
        }
    }
}
