using Gait.Model.Text;
using Gait.Model.Time;

namespace Gait.Data.Importing;

internal sealed record ImportOptions
{
    /// <summary>Whether the files take the place of what earlier imports stored for their period.</summary>
    public bool Replace { get; init; }

    /// <summary>Rows outside it are skipped.</summary>
    public TimeRange Period { get; init; } = Storage.Period.All;

    /// <summary>The timed distance, for a stopwatch's rows that give none.</summary>
    public double? DistanceM { get; init; }

    /// <summary>The order of a date such as 03/04/26, which a short file cannot settle.</summary>
    public DateOrder DateOrder { get; init; }
}
