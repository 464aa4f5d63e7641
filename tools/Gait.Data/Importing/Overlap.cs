using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Data.Importing;

/// <summary>
/// Finds where a file and an earlier import give different rows for one period: each has rows there that the other lacks. A file that
/// only repeats stored rows, or only adds to them, agrees with them.
/// </summary>
internal sealed class Overlap(Session session, Home home, ImportedFile file)
{
    private const long WidestShiftMs = 26 * LocalCalendar.HourMs;

    /// <summary>How far a spreadsheet's rounding may have moved a time. It saves a table's times to the minute.</summary>
    private readonly int _roundingMs = file.Kind == RecordingKind.WalksCsv ? 59_999 : 999;

    /// <summary>The periods whose stored rows must go if the file is to be stored, each with a clause that says why.</summary>
    public List<(TimeRange Period, string Why)> Conflicts() =>
    [
        .. InOtherZones(),
        .. (file.Tally.HasZoneColumn && file.Span is not null ? ShiftedCopies() : [])
            .Select(period => (period, "because it did not read their column of time zones")),
        .. file.Stretches.Where(Differs(file.Rows.GetEnumerator())).Select(stretch =>
            (Widened(stretch, _roundingMs), "as when times were rounded, a number was corrected, or another column was read")),
    ];

    private static TimeRange Widened(TimeRange range, long byMs) => new(range.FromUtcMs - byMs, range.UntilUtcMs + byMs);

    /// <summary>What two ranges share. Where that is nothing, it ends before it starts.</summary>
    private static TimeRange Within(TimeRange range, TimeRange bounds) =>
        new(Math.Max(range.FromUtcMs, bounds.FromUtcMs), Math.Min(range.UntilUtcMs, bounds.UntilUtcMs));

    /// <summary>Whether a time just outside a stretch and the nearer end of it could be one time, rounded in one of two copies.</summary>
    private static bool MayBeRounded(long utcMs, TimeRange stretch)
    {
        long endMs = Math.Clamp(utcMs, stretch.FromUtcMs, stretch.UntilUtcMs - 1);
        bool Fits(int stepMs) => (utcMs % stepMs == 0) != (endMs % stepMs == 0) && Math.Abs(utcMs - endMs) < stepMs;
        return Fits(1000) || Fits(60_000);
    }

    /// <summary>A test for the file's stretches, which must come in order, since it reads the file's rows only once.</summary>
    private Func<TimeRange, bool> Differs(IEnumerator<Input> rows)
    {
        bool hasRow = rows.MoveNext();
        bool isTable = file.Kind == RecordingKind.WalksCsv;
        int slackMs = isTable ? _roundingMs : 0;
        return stretch =>
        {
            Dictionary<string, long> firstFreshMs = [];
            HashSet<string> storedSensors = [];
            (long? firstStoredMs, long lastStoredMs, bool hasOthers) = (null, 0, false);
            foreach (TimeRange step in ImportRemoval.Steps(Widened(stretch, slackMs)))
            {
                HashSet<Row> stored = [.. Stored(step).Where(row => stretch.Contains(row.UtcMs) || MayBeRounded(row.UtcMs, stretch))];
                if (stored.Count > 0)
                {
                    (firstStoredMs, lastStoredMs) = (firstStoredMs ?? stored.Min(row => row.UtcMs), stored.Max(row => row.UtcMs));
                    storedSensors.UnionWith(stored.Select(row => row.Sensor));
                }

                HashSet<Row> others = [.. stored];
                for (; hasRow && rows.Current.UtcMs < step.UntilUtcMs; hasRow = rows.MoveNext())
                {
                    // A walk with an identity is known by that, whatever a spreadsheet did to its time.
                    if (rows.Current.UtcMs >= firstStoredMs - slackMs && RowOf(rows.Current) is var row && !others.Remove(row)
                        && !stored.Contains(row) && !(isTable && rows.Current.ToWalk().Epoch != WalkMerge.ImportEpoch))
                    {
                        firstFreshMs.TryAdd(row.Sensor, row.UtcMs);
                    }
                }

                // A recording may have been cut between two rows of one instant.
                hasOthers |= others.Any(row => isTable || (row.UtcMs != stretch.FromUtcMs && row.UtcMs != stretch.UntilUtcMs - 1));
            }

            return hasOthers && firstFreshMs.Any(fresh => fresh.Value <= lastStoredMs + slackMs && storedSensors.Contains(fresh.Key));
        };
    }

    /// <summary>Where imports that read their times in another zone have stored the file's rows.</summary>
    private IEnumerable<(TimeRange, string)> InOtherZones() =>
        from noted in file.HasLocalTimes(home) ? ZoneTable.OtherThan(session, home.Name, home.Zone) : []
        where Within(Widened(noted.Period, WidestShiftMs), file.Span!.Value).DurationMs > 0
        group noted by noted.Zone into imports
        from period in imports.Key is { } zone ? CopyAt(utcMs => InZone(utcMs, zone)) : ShiftedCopies()
        select (period, $"because it read them in {imports.Key?.Id ?? "another time zone"} and not in {home.Zone.Id}");

    private long InZone(long utcMs, DateTimeZone zone) =>
        Instant.FromUnixTimeMilliseconds(utcMs).InZone(home.Zone).LocalDateTime.InZoneLeniently(zone).ToInstant().ToUnixTimeMilliseconds();

    /// <summary>The file's copies in a zone that is not known, as version 1 noted none.</summary>
    private IEnumerable<TimeRange> ShiftedCopies() => Shifts().SelectMany(shiftMs => CopyAt(utcMs => utcMs + shiftMs));

    /// <summary>How far off the file's first and last rows are stored.</summary>
    private long[] Shifts() => (
        from row in new[] { DatedRows().First(), DatedRows().Last() }
        from stored in Stored(Widened(new(row.UtcMs, row.UtcMs), 20 * LocalCalendar.HourMs))
        where stored with { UtcMs = row.UtcMs } == row && (stored.UtcMs - row.UtcMs) % (LocalCalendar.HourMs / 4) == 0
        select stored.UtcMs - row.UtcMs).Distinct().ToArray() is var shiftsMs && !shiftsMs.Contains(0) ? shiftsMs : [];

    /// <summary>The periods in which most of the file's rows are stored at the times that <paramref name="moved"/> gives them.</summary>
    private IEnumerable<TimeRange> CopyAt(Func<long, long> moved)
    {
        TimeRange? copy = null;
        foreach (Row[] rows in DatedRows().Select(row => (Row: row, MovedMs: moved(row.UtcMs))).Where(row => row.MovedMs != row.Row.UtcMs)
            .Select(row => row.Row with { UtcMs = row.MovedMs }).Chunk(Database.FiringsPerTransaction))
        {
            HashSet<Row> stored = [.. TimeRuns.Around(rows.Select(row => row.UtcMs), 0).SelectMany(Stored)];
            Row[] twins = Array.FindAll(rows, stored.Contains);
            if (twins.Length * 2 > Math.Min(rows.Length, stored.Count))
            {
                copy = new TimeRange(copy?.FromUtcMs ?? twins[0].UtcMs, twins[^1].UtcMs + 1);
            }
        }

        return copy is not { } found ? [] : file.Stretches
            .Select(own => Within(new(moved(own.FromUtcMs), moved(own.UntilUtcMs - 1) + 1), found)).Where(period => period.DurationMs > 0);
    }

    private IEnumerable<Row> DatedRows() => file.Rows.Where(row => row.UtcMs != Inputs.Undated).Select(RowOf);

    private IEnumerable<Row> Stored(TimeRange range) => file.Kind switch
    {
        RecordingKind.EventLog => ImportedFirings.Read(session, home.Name, range)
            .Where(firing => file.Sensors.Contains(firing.Sensor)).Select(Row.Of),
        RecordingKind.WalksCsv => new ImportedWalks(session, home.Name).Read(range)
            .Where(stored => stored.Walk.AtMs.Count == 0).Select(stored => Row.Of(stored.Walk)),
        _ => InputTable.Read(session, home.Name, range).Where(hour => SourceName.KindOf(hour.Source) == file.Kind)
            .SelectMany(hour => hour.Inputs).Where(read => range.Contains(read.UtcMs)).Select(RowOf),
    };

    private Row RowOf(Input input) => file.Kind switch
    {
        RecordingKind.EventLog => Row.Of(input.ToFiring()),
        RecordingKind.WalksCsv => Row.Of(input.ToWalk()),
        _ => new Row(input.UtcMs, "", Convert.ToHexString(input.Data)),
    };

    /// <summary>What two rows must share to be the same. The value is a firing's state, a walk's speed or a read's bytes.</summary>
    private readonly record struct Row(long UtcMs, string Sensor, string Value)
    {
        public static Row Of(Firing firing) => new(firing.UtcMs, firing.Sensor, firing.Active ? "1" : "0");

        public static Row Of(Walk walk) => new(walk.UtcMs!.Value, "", $"{walk.SpeedMmS}");
    }
}
