namespace Gait.Analysis.Series;

/// <summary>One term of a regression: its value on each day, and how large its coefficient is expected to be.</summary>
internal sealed record Term(double[] Values, double PriorSd)
{
    public const double DaysInYear = 365.25;

    /// <summary>A straight line. The coefficient is the change in a year.</summary>
    public static Term Line(DaySeries series, double priorSd) =>
        new(Array.ConvertAll(series.Days, day => (day.Number - series[^1].Number) / DaysInYear), priorSd);

    /// <summary>A loss that is made good, steeply at first: after <paramref name="fadingDays"/>, 37% of it is left.</summary>
    public static Term Fading(DaySeries series, int firstNumber, double fadingDays) => new(
        Array.ConvertAll(series.Days, day => day.Number < firstNumber ? 0 : Math.Exp((firstNumber - day.Number) / fadingDays)),
        PriorSd: 0.15);

    public static Term Step(DaySeries series, int firstNumber) =>
        new(Array.ConvertAll(series.Numbers, number => number < firstNumber ? 0 : 1.0), PriorSd: 0.15);
}
