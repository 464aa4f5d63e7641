using Gait.Analysis.Common;
using Gait.Analysis.Series;
using NodaTime;

namespace Gait.Analysis.Episodes;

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

    private const double LeastMoreLost = 0.02;

    /// <summary>
    /// The sum of the episodes. Without one, the last four weeks less the first four, which is null until there is a week after those.
    /// </summary>
    public static NetChange? Of(LevelHistory history)
    {
        // Neither level reaches across a sudden change, or it would be a mean of two levels.
        DaySeries series = history.Series;
        Curve[] lasting = [.. history.Curves.Where(curve => curve.Kind != CurveKind.Trough)];
        int[] steps = [.. lasting.Where(curve => curve.IsSudden).Select(curve => curve.Start)];
        int baselineUntil = steps.Append(Math.Max(series.FirstFrom(series[0].Number + Days), 2 * LeastDays)).Min();
        int lastWeeks = Math.Min(series.FirstFrom(series[^1].Number - Days + 1), series.Count - LeastDays);
        int presentFrom = steps.Append(lastWeeks).Append(baselineUntil).Max();
        if (series.Count - presentFrom < (steps.Length > 0 ? 1 : LeastDays))
        {
            return null;
        }

        var weights = new double[series.Count];
        Weigh(0, baselineUntil, sign: -1);
        Weigh(presentFrom, series.Count, sign: 1);
        Fitted net = lasting.Length > 0 ? history.ChangeSince(baselineUntil) : Measured();

        // A step that stands in for a decline leaves the rest of the loss to the wander. The days themselves then say more.
        if (lasting is [.., { Kind: CurveKind.Step } step] && history.MayBeGradual(step) && Measured().Value < net.Value - LeastMoreLost)
        {
            net = Measured();
        }

        return new NetChange(net.Value, net.Interval, series[baselineUntil - 1].Date, series[presentFrom].Date);

        Fitted Measured() => history.Noise.Sum(series, weights, [.. lasting.SelectMany(curve => curve.Terms(series))]);

        void Weigh(int from, int until, int sign)
        {
            int[] days = [.. Enumerable.Range(from, until - from)];
            int[] usual = Array.FindAll(days, day => !history.Curves.Any(curve =>
                curve.Kind == CurveKind.Trough && curve.ValueAfter(series.Numbers[day] - series.Numbers[curve.Start]) > 0));
            days = usual.Length >= LeastDays ? usual : days;
            double total = days.Sum(series.WeightOf);
            Array.ForEach(days, day => weights[day] = sign * series.WeightOf(day) / total);
        }
    }
}
