using NodaTime;

namespace Gait.Analysis.Series;

/// <summary>One day of a series. Nothing in it depends on a later day.</summary>
/// <param name="Date">The local day.</param>
/// <param name="Walks">The walks that it rests on.</param>
/// <param name="Value">A speed in m/s, or another measure scaled so that a change of 0.1 is substantial in it too.</param>
/// <param name="SamplingVariance">The variance that comes of having only so many walks.</param>
/// <param name="Setup">The set-up of the line.</param>
/// <param name="Shares">For each of the equipment's offsets met so far, the share of the walks that have it.</param>
internal sealed record Reading(LocalDate Date, int Walks, double Value, double SamplingVariance, int Setup, double[] Shares)
{
    /// <summary>Counts calendar days.</summary>
    public int Number { get; } = Period.DaysBetween(LocalDate.MinIsoValue, Date);

    /// <summary>The variance between neighbouring days that sampling does not explain, as learned up to this day.</summary>
    public double Scatter { get; init; }

    public double ShareOf(int offset) => offset < Shares.Length ? Shares[offset] : 0;
}
