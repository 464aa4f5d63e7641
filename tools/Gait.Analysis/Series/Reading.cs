using NodaTime;

namespace Gait.Analysis.Series;

/// <summary>One day of a series. Nothing in it depends on a later day.</summary>
/// <param name="Date">The local day.</param>
/// <param name="Walks">The walks that it rests on.</param>
/// <param name="Value">A speed in m/s, or another measure scaled so that a change of 0.1 is substantial in it too.</param>
/// <param name="SamplingVariance">The variance that comes of having only so many walks.</param>
/// <param name="Setup">The set-up of the line.</param>
internal sealed record Reading(LocalDate Date, double Walks, double Value, double SamplingVariance, int Setup)
{
    /// <summary>Counts calendar days.</summary>
    public int Number { get; } = NumberOf(Date);

    /// <summary>The variance between neighbouring days that sampling does not explain, as learned up to this day.</summary>
    public double Scatter { get; init; }

    /// <summary>The SD between walks that <see cref="SamplingVariance"/> assumes.</summary>
    public double WalkSd { get; init; } = 1;

    public static int NumberOf(LocalDate date) => Period.DaysBetween(LocalDate.MinIsoValue, date);
}
