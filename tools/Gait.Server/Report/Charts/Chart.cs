using NodaTime;

namespace Gait.Server.Report.Charts;

/// <summary>A chart, apart from its size. Users' text may go in the title and the layers' names, which stay HTML text.</summary>
/// <param name="Title">The caption, and what a screen reader says.</param>
/// <param name="XTitle">Null for an axis of dates, whose values come from <see cref="X(LocalDate)"/>.</param>
/// <param name="YTitle">With its unit.</param>
/// <param name="Layers">Drawn in order, so the last is on top.</param>
internal sealed record Chart(string Title, string? XTitle, string YTitle, IReadOnlyList<Layer> Layers)
{
    private static readonly LocalDate Origin = new(1970, 1, 1);

    /// <summary>Labelled places on the x axis, in place of round numbers. They also set its least extent.</summary>
    public IReadOnlyList<(double X, string Label)>? XTicks { get; init; }

    /// <summary>With <see cref="XUntil"/>, how far the x axis reaches at least.</summary>
    public double? XFrom { get; init; }

    public double? XUntil { get; init; }

    /// <summary>Whether it is drawn at half the height, as a strip under another chart.</summary>
    public bool IsLow { get; init; }

    public bool YFromZero { get; init; }

    /// <summary>Keeps the y axis from magnifying differences that do not matter.</summary>
    public double LeastYRange { get; init; }

    public bool HasData => Layers.Any(layer => layer.IsSeries && layer.HasData);

    public static double X(LocalDate date) => Period.DaysBetween(Origin, date);

    /// <summary>Noon falls on the day's own x.</summary>
    public static double X(LocalDateTime time) =>
        X(time.Date) - 0.5 + ((double)time.NanosecondOfDay / NodaConstants.NanosecondsPerDay);

    /// <summary>An axis has a margin, which a wrongly dated walk can push past the calendar's end.</summary>
    public static LocalDate DateAt(double x) => Origin.PlusDays((int)Math.Round(Math.Min(x, X(LocalDate.MaxIsoValue))));

    /// <summary>A chart of dates, cut to some of them. Any other chart stays as it is.</summary>
    public Chart Within(DateInterval? dates)
    {
        if (dates is null || XTitle is not null)
        {
            return this;
        }

        (double from, double until) = (X(dates.Start) - 0.5, X(dates.End) + 0.5);
        return this with { XFrom = from, XUntil = until, Layers = [.. Layers.Select(layer => layer.Within(from, until))] };
    }

    /// <summary>A chart of speeds in cm/s against dates.</summary>
    public static Chart OfSpeeds(string title, IReadOnlyList<Layer> layers) =>
        new(title, null, "cm/s", layers) { LeastYRange = 30 };
}
