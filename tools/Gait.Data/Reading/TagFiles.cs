using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Tags;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Reads the calibration walk and the tags' signal strengths. docs/walkers.md describes both files.</summary>
internal static class TagFiles
{
    public const int MostTags = 16;

    private const int MostCalibrationRows = 200_000;

    public static TagData Read(
        string calibrationPath, IEnumerable<string> signalPaths, Home home, Action<string> warn, ReadingOptions? options = null)
    {
        // A name keeps the spelling in which it was first seen.
        var tags = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var table = Table.Open(calibrationPath, new() { Encoding = options?.Encoding }, cells => cells.Any(IsState));
        table.MostRows = MostCalibrationRows;
        int state = table.HasHeader ? table.Named("state") : table.Columns.FirstOrDefault(column => table.Holds(column, IsState), -1);
        var stations = StationColumns.Of(state >= 0 ? table : throw table.Lacks("states: left, test, right or other", "Call it state."));
        List<CalibrationSample> samples = ReadCalibration(table, state, stations, home, tags, new RowTally(calibrationPath, warn));
        var wearers = new HashSet<string>();
        return new TagData(
            new TagCalibration(stations.Names, samples),
            signalPaths.SelectMany(path => ReadSignals(Table.Open(path, options), warn, stations, home, tags, wearers)));
    }

    private static List<CalibrationSample> ReadCalibration(
        Table table, int state, StationColumns stations, Home home, Dictionary<string, string> tags, RowTally tally)
    {
        string? RoomOf(string cell) => home.Sensors.Select(sensor => sensor.Room).OfType<string>()
            .FirstOrDefault(room => NameKey.Of(room).Equals(NameKey.Of(cell), StringComparison.OrdinalIgnoreCase));
        int[] words = [.. table.Columns.Where(column => column != state && table.Sample.Any(row => IsName(row[column])))];
        int room = table.HasHeader ? table.Named("room") : words.FirstOrDefault(column => table.Sample.Any(row => RoomOf(row[column]) is not null), -1);
        int tag = table.HasHeader ? table.Named(ColumnNames.Tag) : words.FirstOrDefault(column => column != room && table.Holds(column, IsName), -1);
        List<CalibrationSample> samples = [];
        foreach (TableRow row in table.Rows(tally).Where(row => !table.SkipIfTooWide(row, tally)))
        {
            if (!IsState(row[state]))
            {
                table.Skip(row, state, "left, test, right or other", tally);
            }
            else if (stations.Read(row, tally) is { } rssi)
            {
                samples.Add(new CalibrationSample(
                    Spelt(row[tag], tags), Enum.Parse<TagState>(row[state], ignoreCase: true), RoomOf(row[room]) ?? row[room], rssi));
            }
        }

        tally.Summarise();
        foreach (TagState place in Enum.GetValues<TagState>())
        {
            int count = samples.Count(sample => sample.State == place);
            if (count < TagCalibration.FewestSamples)
            {
                throw new BadInputException(
                    $"{table.Path}: the state {place.ToString().ToLowerInvariant()} has {count} samples, and needs "
                    + $"{TagCalibration.FewestSamples}. Record a minute or more in each of left, test, right and other.");
            }
        }

        foreach (string unknown in samples.Select(sample => sample.Room).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            if (unknown != "" && RoomOf(unknown) is null)
            {
                tally.Warn($"no sensor of the home file is in the room {Excerpt.Of(unknown)}, so its use is not counted.");
            }
        }

        return samples;
    }

    private static IEnumerable<TagSample> ReadSignals(
        Table table, Action<string> warn, StationColumns calibrated, Home home, Dictionary<string, string> tags, HashSet<string> wearers)
    {
        var tally = new RowTally(table.Path, warn);
        TimeColumn time = TimeColumn.Find(table) ?? throw TimeColumn.Lacking(table);
        int tag = table.Choice.OneOf("tag", table) ?? (table.HasHeader
            ? table.Named(ColumnNames.Tag)
            : table.Columns.FirstOrDefault(column => !time.Takes(column) && table.Holds(column, IsName), -1));
        StationColumns stations = calibrated.In(
            tag >= 0 ? table : throw table.Lacks("the wearers' names", "Call it tag, or name it with --columns tag=COLUMN."), tally);
        Timestamps times = time.Reader(home.Zone);
        var homes = new HomeColumn(table, home.Name);
        foreach (TableRow row in table.Rows(tally))
        {
            if (table.SkipIfTooWide(row, tally) || !homes.Keeps(row, tally) || !time.TryRead(row, times, tally, out long utcMs))
            {
                continue;
            }

            if (row[tag] == "" || row[tag].Any(char.IsControl))
            {
                table.Skip(row, tag, "the wearer's name", tally);
            }
            else if (stations.Read(row, tally) is { } rssi)
            {
                string wearer = Spelt(row[tag], tags);
                yield return wearers.Add(wearer) && wearers.Count > MostTags
                    ? throw new BadInputException($"{table.Path}, line {row.Line}: more than {MostTags} tags. Keep only the residents' rows.")
                    : new TagSample(utcMs, wearer, rssi);
            }
        }

        tally.Summarise();
        times.Summarise(tally);
        if (tally.Used == 0)
        {
            throw new BadInputException($"{table.Path}: no row has a time, a tag and a signal strength.");
        }
    }

    private static bool IsState(string cell) => cell.All(char.IsLetter) && Enum.TryParse(cell, ignoreCase: true, out TagState _);

    private static bool IsName(string cell) => cell.Any(char.IsLetter) && !StationColumns.IsStrength(cell) && !TimeShape.IsMoment(cell);

    private static string Spelt(string name, Dictionary<string, string> tags) =>
        NameKey.Of(name) is var key && tags.TryAdd(key, name) ? name : tags[key];
}
