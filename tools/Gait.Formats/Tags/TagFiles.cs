using Gait.Formats.Homes;
using Gait.Formats.Text;

namespace Gait.Formats.Tags;

/// <summary>Reads the calibration walk and the tags' signal strengths. docs/reference/residents.md describes both files.</summary>
internal static class TagFiles
{
    public const int MostTags = 16;

    private const string StationPrefix = "rssi";
    private const int MostStations = 32;
    private const double GreatestRssi = 1000;

    private static readonly string[] Unheard = ["", "-", "NA", "N/A", "#N/A", "NaN", "null", "None"];

    public static TagData Read(string calibrationPath, IEnumerable<string> signalPaths, Home home, Action<string> warn)
    {
        TagCalibration calibration = ReadCalibration(calibrationPath, home, warn);
        var tags = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        return new TagData(calibration, signalPaths.SelectMany(path => ReadSignals(path, calibration.Stations, home, tags, warn)));
    }

    private static TagCalibration ReadCalibration(string path, Home home, Action<string> warn)
    {
        CsvTable table = CsvTable.Open(path, ["state"], warn);
        string[] stations = StationsOf(path, "state");
        if (stations.Length is 0 or > MostStations)
        {
            throw new BadInputException(
                $"{path}: {stations.Length} columns have a name that starts with {StationPrefix}. Give each base station one, "
                + $"such as {StationPrefix}_hall, for 1 to {MostStations} stations.");
        }

        List<CalibrationSample> samples = [];
        foreach (CsvRow row in table.Rows())
        {
            if (!row["state"].All(char.IsLetter) || !Enum.TryParse(row["state"], ignoreCase: true, out TagState state))
            {
                row.Skip("state", "left, test, right or other");
            }
            else if (RssiOf(row, stations) is { } rssi)
            {
                samples.Add(new CalibrationSample(TagOf(row, path), state, row["room"], rssi));
            }
        }

        foreach (TagState state in Enum.GetValues<TagState>())
        {
            int count = samples.Count(sample => sample.State == state);
            if (count < TagCalibration.FewestSamples)
            {
                throw new BadInputException(
                    $"{path}: the state {state.ToString().ToLowerInvariant()} has {count} samples, and needs "
                    + $"{TagCalibration.FewestSamples}. Record a minute or more in each of left, test, right and other.");
            }
        }

        foreach (string room in samples.Select(sample => sample.Room).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            if (room != "" && !home.Sensors.Any(sensor => room.Equals(sensor.Room, StringComparison.OrdinalIgnoreCase)))
            {
                warn($"{path}: no sensor of the home file is in the room {Excerpt.Of(room)}, so its use is not counted.");
            }
        }

        return new TagCalibration(stations, samples);
    }

    private static IEnumerable<TagSample> ReadSignals(
        string path, IReadOnlyList<string> stations, Home home, Dictionary<string, string> tags, Action<string> warn)
    {
        CsvTable table = CsvTable.Open(path, ["time", "tag", .. stations], warn);
        int[] known = [.. stations.Select(table.IndexOf)];
        foreach (string station in StationsOf(path, "tag").Where(station => !known.Contains(table.IndexOf(station))))
        {
            warn($"{path}: the station {Excerpt.Of(station)} is not in the calibration walk, and is not used.");
        }

        Timestamps times = table.Times("time", home.Zone);
        bool any = false;
        foreach (CsvRow row in table.Rows())
        {
            string tag = TagOf(row, path);
            if (!times.TryParse(row["time"], out long utcMs))
            {
                row.Skip("time", $"a time such as {Timestamps.Example}");
            }
            else if (tag == "" || tag.Any(char.IsControl))
            {
                row.Skip("tag", "the wearer's name");
            }
            else if (RssiOf(row, stations) is { } rssi)
            {
                if (tags.TryAdd(tag, tag) && tags.Count > MostTags)
                {
                    throw new BadInputException($"{path}, line {row.Line}: more than {MostTags} tags. Keep only the "
                        + "residents' rows.");
                }

                any = true;
                yield return new TagSample(utcMs, tags[tag], rssi);
            }
        }

        times.Summarise(warn);
        if (!any)
        {
            throw new BadInputException($"{path}: no row has a time, a tag and a signal strength.");
        }
    }

    // In a legacy code page, two names of one length would decode alike and become one resident.
    private static string TagOf(CsvRow row, string path) => row["tag"].Contains('\uFFFD', StringComparison.Ordinal)
        ? throw new BadInputException($"{path}, line {row.Line}: the tag {Excerpt.Of(row["tag"])} is not UTF-8. Save as CSV UTF-8.")
        : row["tag"];

    private static string[] StationsOf(string path, string otherColumn) =>
    [
        .. (CsvHeader.Find(path, header => header.Has(otherColumn))?.Names ?? [])
            .Select(name => name.Trim())
            .Where(name => name.StartsWith(StationPrefix, StringComparison.OrdinalIgnoreCase)),
    ];

    /// <summary>Null for a row with a bad cell, which is warned of, and for one that no station heard.</summary>
    private static float[]? RssiOf(CsvRow row, IReadOnlyList<string> stations)
    {
        float[] rssi = new float[stations.Count];
        for (int i = 0; i < rssi.Length; i++)
        {
            if (row.TryNumber(stations[i], out double value) && Math.Abs(value) <= GreatestRssi)
            {
                rssi[i] = (float)value;
            }
            else if (Unheard.Contains(row[stations[i]], StringComparer.OrdinalIgnoreCase))
            {
                rssi[i] = float.NaN;
            }
            else
            {
                row.Skip(stations[i], "a signal strength such as -67");
                return null;
            }
        }

        return rssi.All(float.IsNaN) ? null : rssi;
    }
}
