using System.Text.RegularExpressions;
using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Imports;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>A table of walks: a time and a speed, and the other columns of an export where it has them.</summary>
internal sealed partial class WalksCsv(Table table, RowTally tally)
{
    /// <summary>A clock that was never set starts in 1970. Walks from before gateways existed may still be real.</summary>
    private const long EarliestMs = 3652 * LocalCalendar.DayMs;

    /// <summary>Walks without a time are held in memory. A gateway has them only until its clock is set.</summary>
    private const int MostUndated = 100_000;

    private readonly int _epoch = table.Named("epoch");
    private readonly int _seq = table.Named("seq");
    private readonly int _direction = Optional(table, "direction", cell => DirectionOf(cell) is not null, "1, -1, forward or return", tally);
    private readonly int _flags = Optional(table, "flags", cell => WholeNumber(cell) is not null, "sums of flags", tally);
    private long _ignoredCells;

    /// <summary>Streams the home's walks in time order; those without a time come last.</summary>
    public static IEnumerable<Input> Read(Table table, Home home, double? distanceM, RowTally tally, Action<double>? progress = null)
    {
        var csv = new WalksCsv(table, tally);

        // Only an identity can tell whether a walk without a time is stored already.
        var speeds = new SpeedTable(table, distanceM)
        {
            Home = home.Name,
            KeepsUndated = row => csv.IdentityOf(row) is not null,
        };
        List<Input> undated = [];
        IEnumerable<TimedRow<byte[]>> Dated()
        {
            foreach (SpeedRow row in speeds.Rows(home.Zone, tally, progress))
            {
                if (csv.Parse(row) is not { } walk)
                {
                    continue;
                }

                if (walk.UtcMs is { } utcMs)
                {
                    yield return new TimedRow<byte[]>(utcMs, row.Row.Line, Inputs.Of(walk).Data);
                }
                else
                {
                    undated.Add(undated.Count < MostUndated ? Inputs.Of(walk) : throw new BadInputException(
                        $"{tally.Path} has over {MostUndated} walks without a time. Check that it is the file you meant."));
                }
            }
        }

        foreach (Input input in TimeOrder.Restore(Dated(), CaptureFile.WriteBytes, CaptureFile.ReadBytes, tally, warnsOfDisorder: false)
            .Select(row => new Input(row.UtcMs, row.Value)).Concat(undated))
        {
            yield return input;
        }

        tally.Summarise();
    }

    /// <summary>The column of this name, or -1 where it mostly holds something else, as a researcher's own column of the name may.</summary>
    private static int Optional(Table table, string key, Func<string, bool> isValid, string expected, RowTally tally)
    {
        int column = table.Named(key);
        string[] cells = [.. table.Head.Select(row => row[column]).Where(cell => cell != "")];
        if (cells.Count(isValid) * 3 >= cells.Length * 2)
        {
            return column;
        }

        tally.Warn($"the column {table.NameOf(column)} does not hold {expected}, and was ignored.");
        return -1;
    }

    private static int? DirectionOf(string cell) => NameKey.Of(cell).TrimEnd('.').ToLowerInvariant() switch
    {
        "forward" => 1,
        "return" => -1,
        _ => WholeNumber(cell) is { } number and >= -1 and <= 1 ? (int)number : null,
    };

    /// <summary>An empty cell is 0.</summary>
    private static long? WholeNumber(string cell) => cell is "" or "NA" or "NaN" ? 0
        : Numbers.TryParse(cell, out double value) && double.IsInteger(value) && Math.Abs(value) < 1e15 ? (long)value : null;

    [GeneratedRegex("^[0-9a-fA-F]{8}$")]
    private static partial Regex Epoch();

    private Walk? Parse(SpeedRow speed)
    {
        TableRow row = speed.Row;
        if (speed.UtcMs < EarliestMs)
        {
            tally.Skip(row.Line, StrayTimes.Reason, $"{Excerpt.Of(row.Text)} is from before 1980, so its clock was probably not set");
            return null;
        }

        int direction = DirectionOf(row[_direction]) ?? Ignored(row, _direction, "1, -1, forward or return");
        int flags = WholeNumber(row[_flags]) is long sum and >= 0 and <= int.MaxValue ? (int)sum : Ignored(row, _flags, "a sum of flags");
        int speedMmS = (int)Math.Round(speed.SpeedMmS, MidpointRounding.AwayFromZero);
        (string epoch, long seq) = IdentityOf(row) ?? (WalkMerge.ImportEpoch, 0);
        return new Walk(epoch, seq, speed.UtcMs, direction, speedMmS, [], (WalkFlag)flags);
    }

    private int Ignored(TableRow row, int column, string expected)
    {
        if (++_ignoredCells <= RowTally.MaxListed)
        {
            tally.Warn(row.Line, $"{table.NameOf(column)} is {Excerpt.Of(row[column])}, not {expected}. The walk was read without it.");
        }

        return 0;
    }

    // A spreadsheet turns an epoch such as 12e45678 into a number. Such a row is then known by its time and speed alone.
    private (string Epoch, long Seq)? IdentityOf(TableRow row) =>
        Epoch().IsMatch(row[_epoch]) && WholeNumber(row[_seq]) is long seq and > 0 ? (row[_epoch].ToLowerInvariant(), seq) : null;
}
