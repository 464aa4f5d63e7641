namespace Gait.Analysis.Series;

/// <summary>One term of a regression: its value on each day, and how large its coefficient is expected to be.</summary>
internal sealed record Term(double[] Values, double PriorSd)
{
    public const double DaysInYear = 365.25;

    /// <summary>A straight line. The coefficient is the change in a year.</summary>
    public static Term Line(DaySeries series, double priorSd) =>
        new(Array.ConvertAll(series.Days, day => (day.Number - series[^1].Number) / DaysInYear), priorSd);

    /// <summary>A dip that fades within weeks, as in a recovery from an illness.</summary>
    public static Term Fading(DaySeries series, int firstNumber)
    {
        const double FadingDays = 20;
        return new(
            Array.ConvertAll(series.Days, day => day.Number < firstNumber ? 0 : Math.Exp((firstNumber - day.Number) / FadingDays)),
            PriorSd: 0.15);
    }

    /// <summary>A change that grows evenly from one day to another, which is the same day for a step.</summary>
    public static Term Change(DaySeries series, int firstNumber, int wholeNumber) => new(
        Array.ConvertAll(series.Days, day => Math.Clamp((day.Number - firstNumber + 1.0) / (wholeNumber - firstNumber + 1), 0, 1)),
        PriorSd: 0.15);
}
