using Gait.Model.Records;
using NodaTime;

namespace Gait.Analysis.Common;

/// <summary>A walk that counts: dated, trusted, and outside every period that is left out.</summary>
/// <param name="UtcMs">The first firing.</param>
/// <param name="Date">Its local day.</param>
/// <param name="Speed">In m/s, as is every speed in the analyses.</param>
/// <param name="Source">The walk as it was stored.</param>
internal readonly record struct UsableWalk(long UtcMs, LocalDate Date, double Speed, Walk Source)
{
    /// <summary>Whether its speed is on a calibration's scale. A later calibration that applies back counts.</summary>
    public bool IsCalibrated { get; init; } = !Source.Flags.HasFlag(WalkFlag.NotCalibrated);
}
