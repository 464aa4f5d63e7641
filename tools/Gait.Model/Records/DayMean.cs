using NodaTime;

namespace Gait.Model.Records;

/// <summary>One local day's usable walks, as exported. A single walk has no standard deviation.</summary>
internal sealed record DayMean(LocalDate Date, int Walks, decimal MeanMS, decimal? SdMS, bool Calibrated)
{
    /// <summary>Counts the line's set-ups from 1. Only days of one set-up share a scale. Null for a day on which it changed.</summary>
    public int? Setup { get; init; }

    /// <summary>Whose walks they are, in a home whose residents are told apart; null for everybody's.</summary>
    public string? Resident { get; init; }
}
