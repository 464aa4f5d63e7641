using Gait.Analysis.Series;

namespace Gait.Analysis.Episodes;

internal enum CurveKind
{
    /// <summary>A sudden change that stays.</summary>
    Step,

    /// <summary>A change that grows evenly, and then stays.</summary>
    Ramp,

    /// <summary>A sudden change that ends as suddenly.</summary>
    Trough,

    /// <summary>A sudden loss of which a part is made good, steeply at first.</summary>
    Setback,

    /// <summary>A recovery that was under way when the record began.</summary>
    OpeningRecovery,
}

/// <summary>A course that the lasting level may have taken, without its size.</summary>
/// <param name="Kind">Its shape.</param>
/// <param name="Start">The index of its first day.</param>
/// <param name="Days">The calendar days of a ramp or a trough, or those after which 37% of a recovery is still to come.</param>
internal sealed record Curve(CurveKind Kind, int Start, int Days = 1)
{
    /// <summary>The fewest days with walks that tell a level.</summary>
    private const int LeastLevelDays = 4;

    private const int LeastRampDays = 28;
    private const int LeastRecoveryDays = 14;

    private static readonly int[] TroughDays = [3, 4, 5, 7, 9, 12, 16, 22];

    public static IReadOnlyList<int> FadingDays { get; } = [8, 20, 45];

    public bool IsSudden => Kind is CurveKind.Step or CurveKind.Trough or CurveKind.Setback;

    /// <summary>The curves that have one coefficient each, and add up to this one.</summary>
    public Curve[] Parts =>
        Kind == CurveKind.Setback ? [new(CurveKind.Step, Start), this with { Kind = CurveKind.OpeningRecovery }] : [this];

    /// <summary>Every curve that is tried. Long ones start on fewer days, so their number is linear in the days.</summary>
    public static IEnumerable<Curve> All(DaySeries series)
    {
        int[] numbers = series.Numbers;
        foreach (int days in FadingDays.Where(_ => series.Count >= 2 * LeastRecoveryDays))
        {
            yield return new Curve(CurveKind.OpeningRecovery, 0, days);
        }

        for (int start = 0; start < series.Count - 1; start++)
        {
            int daysLeft = numbers[^1] - numbers[start] + 1;
            if (start >= LeastLevelDays)
            {
                yield return new Curve(CurveKind.Step, start);
                foreach (int days in start + LeastRecoveryDays <= series.Count ? FadingDays : [])
                {
                    yield return new Curve(CurveKind.Setback, start, days);
                }

                foreach (int days in TroughDays)
                {
                    int end = start % (1 + (days / 8)) == 0 ? series.FirstFrom(numbers[start] + days) : start;
                    if (end - start >= 3 && end + LeastLevelDays <= series.Count)
                    {
                        yield return new Curve(CurveKind.Trough, start, days);
                    }
                }
            }

            // The last ramp from each start is one that is still under way.
            for (int days = LeastRampDays; daysLeft >= LeastRampDays && start + LeastRecoveryDays <= series.Count; days += days / 3)
            {
                bool last = days + (days / 6) >= daysLeft;
                if (start % (days / 10) == 0)
                {
                    yield return new Curve(CurveKind.Ramp, start, last ? daysLeft : days);
                }

                if (last)
                {
                    break;
                }
            }
        }
    }

    /// <summary>The share of a part's coefficient that shows this many calendar days after its first day.</summary>
    public double ValueAfter(int days) => days < 0 ? 0 : Kind switch
    {
        CurveKind.Trough => days < Days ? 1 : 0,
        CurveKind.OpeningRecovery => Math.Exp(-(double)days / Days),
        _ => Math.Min(1, (days + 1.0) / Days),
    };

    /// <summary>How large a part's coefficient is expected to be, in m/s.</summary>
    public double PriorSd() => Kind == CurveKind.OpeningRecovery ? 0.2 : 0.14 * Math.Max(1, Days / Term.DaysInYear / 2);

    public Term[] Terms(DaySeries series) =>
    [
        .. Parts.Select(part =>
            new Term(Array.ConvertAll(series.Numbers, number => part.ValueAfter(number - series.Numbers[Start])), part.PriorSd())),
    ];

    /// <summary>
    /// The log of the odds against this curve, before its days are seen. A short curve has more places where it can fit by chance.
    /// A loss is likelier than a gain, above all on the return from an absence.
    /// </summary>
    public double LogOddsAgainst(DaySeries series, bool isLoss)
    {
        const double OfStep = 4.3;
        const double OfLossOnReturn = 0.7;
        const int LeastStayDays = 4;
        int gapDays = Start == 0 ? 1 : series.Numbers[Start] - series.Numbers[Start - 1];
        double sudden = isLoss && gapDays > LeastStayDays ? OfLossOnReturn : OfStep - Math.Log(Math.Min(14, gapDays));

        // A baseline of a few weeks may itself have been a good or a bad spell.
        sudden += Start < NetChange.Days ? 1.5 : 0;
        return (isLoss || Kind == CurveKind.Ramp ? 0 : 1.5) + Kind switch
        {
            CurveKind.Step => sudden,
            CurveKind.Setback => sudden + 1.3,
            CurveKind.Trough => OfStep + 3.5,
            CurveKind.Ramp => Math.Max(2, OfStep + 2.7 - (1.7 * Math.Log((double)Days / LeastRampDays))) - (Start == 0 ? 0.5 : 0),
            _ => 2.5,
        };
    }
}
