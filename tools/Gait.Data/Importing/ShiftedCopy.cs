using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Data.Importing;

/// <summary>
/// Finds a file's rows among the stored ones where an earlier import read them in another time zone. Version 1 did not note its
/// zone, so there any shift by quarters of an hour is tried, and it takes more rows to tell.
/// </summary>
internal sealed class ShiftedCopy(Session session, Home home, ImportedFile file) : IEarlierCopy
{
    private const int QuarterMs = 900_000;
    private const int WidestShiftMs = 26 * (int)LocalCalendar.HourMs;

    // Short of a day, since a routine may repeat itself daily.
    private const long WidestUnknownShiftMs = 20 * LocalCalendar.HourMs;

    private const int TellingRun = 4;
    private const int TellingRunOfUnknownZone = 32;

    private readonly List<(TimeRange Period, DateTimeZone? Zone)> _earlier =
        file.Tally.AssumedZone == home.Zone.Id && file.Kind != RecordingKind.Capture ? ZoneTable.OtherThan(session, home.Name, home.Zone) : [];

    private readonly HashSet<long> _shiftsMs = [];

    /// <summary>A zone whose clocks differ from the home's, in which an earlier import read other rows or these; or null.</summary>
    public DateTimeZone? OtherZone => _earlier.Find(import => import.Zone is { } zone
        && (OffsetMs(zone, import.Period.FromUtcMs) != OffsetMs(home.Zone, import.Period.FromUtcMs)
            || OffsetMs(zone, import.Period.UntilUtcMs) != OffsetMs(home.Zone, import.Period.UntilUtcMs))).Zone;

    public string? Find()
    {
        DateTimeZone? found = null;
        foreach (Comparison comparison in Comparisons())
        {
            Dictionary<long, int> runs = [];
            List<Twin[]> rows = [.. Twins(comparison)];
            int fewest = Math.Min(rows.Count, comparison.Stored.Length);
            foreach (Twin[] twins in rows)
            {
                runs = twins.ToDictionary(twin => twin.ShiftMs, twin => runs.GetValueOrDefault(twin.ShiftMs) + 1);
                Twin[] telling = Array.FindAll(twins, twin => runs[twin.ShiftMs]
                    >= (twin.Zone is null ? Math.Clamp(fewest, 2, TellingRunOfUnknownZone) : Math.Min(fewest, TellingRun)));

                // Rows that repeat by the hour, as made-up ones may, fit many shifts and so tell of none.
                if (telling.Length > 1 && telling.All(twin => twin.Zone is null))
                {
                    break;
                }

                _shiftsMs.UnionWith(telling.Select(twin => twin.ShiftMs));
                found ??= telling.FirstOrDefault().Zone;
            }
        }

        return _shiftsMs.Count == 0 ? null : $"{Math.Abs(_shiftsMs.First()) / (double)LocalCalendar.HourMs:0.##} hour(s) "
            + $"{(_shiftsMs.First() > 0 ? "later" : "earlier")}, because an earlier import read them in "
            + $"{(found is null ? "another time zone" : $"the time zone {found.Id}")} and the home file has {home.Zone.Id}";
    }

    public IEnumerable<HashSet<Mark>> Stored()
    {
        // A change of the clocks near one end of the file leaves too few rows to tell of their own shift.
        bool IsFound(Twin twin) => twin.Zone is not null || _shiftsMs.Contains(twin.ShiftMs);
        bool IsAnHourOff(Twin twin) => _shiftsMs.Any(shiftMs => Math.Abs(shiftMs - twin.ShiftMs) == LocalCalendar.HourMs);
        return Comparisons().Select(comparison => Twins(comparison)
            .SelectMany(twins => twins.Where(IsFound).Concat(twins.Where(IsAnHourOff)).Take(1))
            .Select(twin => twin.Stored)
            .ToHashSet());
    }

    private static int OffsetMs(DateTimeZone zone, long utcMs) => zone.GetUtcOffset(Instant.FromUnixTimeMilliseconds(utcMs)).Milliseconds;

    private static bool AreNear(TimeRange a, TimeRange b) => a.FromUtcMs < b.UntilUtcMs + WidestShiftMs && b.FromUtcMs < a.UntilUtcMs + WidestShiftMs;

    private IEnumerable<Comparison> Comparisons() => file.Span is { } span && _earlier.Exists(import => AreNear(import.Period, span))
        ? Comparison.Of(session, home.Name, file, run => _earlier.Exists(import => AreNear(import.Period, run)) ? WidestShiftMs : 0)
        : [];

    /// <summary>For each fresh row, the stored rows that it may be. A sensor that the home file has gained since tells nothing.</summary>
    private IEnumerable<Twin[]> Twins(Comparison comparison)
    {
        var span = new TimeRange(comparison.Fresh[0].UtcMs, comparison.Fresh[^1].UtcMs);
        var imports = _earlier.FindAll(import => AreNear(import.Period, span));
        ILookup<Mark, Mark> stored = comparison.Stored.ToLookup(mark => mark with { UtcMs = mark.UtcMs % QuarterMs });
        HashSet<string> sensors = [.. comparison.Stored.Select(mark => mark.What)];
        IEnumerable<Twin> TwinsOf(Mark row) =>
            from mark in stored[row with { UtcMs = row.UtcMs % QuarterMs }]
            let shiftMs = mark.UtcMs - row.UtcMs
            where shiftMs != 0 && Math.Abs(shiftMs) <= WidestShiftMs
            from import in imports
            where import.Period.Contains(mark.UtcMs) && (import.Zone is { } zone
                ? IsSameClockTime(row.UtcMs, mark.UtcMs, zone)
                : Math.Abs(shiftMs) <= WidestUnknownShiftMs)
            orderby import.Zone is null
            select new Twin(mark, shiftMs, import.Zone);
        return comparison.Fresh.Where(row => file.Kind != RecordingKind.EventLog || sensors.Contains(row.What))
            .Select(row => TwinsOf(row).DistinctBy(twin => twin.ShiftMs).ToArray());
    }

    // A time in the hour that the clocks skip was read with the offset from before, hence the second try at each.
    private bool IsSameClockTime(long rowMs, long storedMs, DateTimeZone storedZone) =>
        new (long Row, long Stored)[] { (0, 0), (LocalCalendar.HourMs, 0), (0, LocalCalendar.HourMs) }.Any(back =>
            rowMs + OffsetMs(home.Zone, rowMs - back.Row) == storedMs + OffsetMs(storedZone, storedMs - back.Stored));

    private readonly record struct Twin(Mark Stored, long ShiftMs, DateTimeZone? Zone);
}
