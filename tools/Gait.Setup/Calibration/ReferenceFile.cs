using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Setup.Calibration;

/// <summary>Reads reference speeds: a gait mat's export, or stopwatch times over a known distance.</summary>
internal static class ReferenceFile
{
    public const double SlowestMmS = SpeedColumn.SlowestMmS;
    public const double FastestMmS = SpeedColumn.FastestMmS;

    /// <summary>Enough for thousands of a gait mat's tests, with a row for each footfall.</summary>
    private const int MostRows = 100_000;

    /// <summary>The walks in the order in which they were walked, also within one minute.</summary>
    /// <param name="path">The file.</param>
    /// <param name="zone">The zone of times written without one.</param>
    /// <param name="distanceM">The timed distance, for rows that give none.</param>
    /// <param name="warn">Told of each row left out.</param>
    /// <param name="takesDates">Whether a date alone will do, as its noon. Two trials of one day may then be equal, and both count.</param>
    /// <param name="options">What the user has said of the file.</param>
    public static List<ReferenceWalk> Read(
        string path, DateTimeZone zone, double? distanceM, Action<string> warn, bool takesDates = false, ReadingOptions? options = null)
    {
        var table = Table.Open(path, options, cells => Table.HasTime(cells) || (takesDates && cells.Any(cell => TimeShape.IsDate(cell))));
        table.MostRows = MostRows;
        var tally = new RowTally(path, warn);
        List<ReferenceWalk> walks =
        [
            .. new SpeedTable(table, distanceM, takesDates).Rows(zone, tally)
                .Select(row => new ReferenceWalk(row.UtcMs!.Value, row.SpeedMmS, row.Row.Line))
                .DistinctBy(walk => (walk.UtcMs, walk.SpeedMmS, takesDates ? walk.Line : 0)),
        ];
        tally.Summarise();
        if (walks.Count == 0)
        {
            throw new BadInputException($"{path}: no row below the header has both a time and a speed.");
        }

        bool newestFirst = walks[0].UtcMs > walks[^1].UtcMs;
        return [.. walks.OrderBy(walk => (walk.UtcMs, newestFirst ? -walk.Line : walk.Line))];
    }
}

/// <summary>A walk as a gait mat or a stopwatch measured it, by that device's own clock.</summary>
/// <param name="UtcMs">When it was walked.</param>
/// <param name="SpeedMmS">Its true speed.</param>
/// <param name="Line">Its line in the reference file.</param>
internal sealed record ReferenceWalk(long UtcMs, double SpeedMmS, long Line);
