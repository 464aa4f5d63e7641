using Gait.Analysis.Days;
using Gait.Data.Storage;
using Gait.Data.Storage.Days;
using Gait.Data.Storage.Engines;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;
using Period = NodaTime.Period;

namespace Gait.Server.Watching;

/// <summary>
/// Reads a home's history from its stored days. A day whose records, home file or method have changed is worked out again, and stored
/// if the database allows it. A day that the range cuts short, such as today, is never stored.
/// </summary>
internal sealed class StoredDays
{
    /// <summary>Few enough that a collector on the same SQLite file does not wait long.</summary>
    private const int DaysPerTransaction = 64;

    private static readonly LocalDate FirstDate = new(1970, 1, 1);

    /// <summary>The years 1 to 9998. A wrong clock can date a record beyond any calendar.</summary>
    private static readonly TimeRange Datable = new(-62_135_596_800_000, 253_370_764_800_000);

    private readonly Database _database;
    private readonly Home _home;
    private readonly long _method;
    private readonly List<Day> _days;
    private bool _mayStore = true;

    public StoredDays(Database database, Home home, TimeRange range)
    {
        (_database, _home, _method) = (database, home, DaySummary.Fingerprint(home));
        var calendar = new LocalCalendar(home.Zone);
        var revisions = new DayRevisions(Session, home.Name);
        TimeRange past = database.Believed(home.Name, range).Overlap(Datable);
        _days =
        [
            .. revisions.Ranges.Select(part => part.Overlap(past)).Where(part => part.DurationMs > 0)
                .SelectMany(part => new DateInterval(calendar.DateOf(part.FromUtcMs), calendar.DateOf(part.UntilUtcMs - 1)))
                .Distinct()
                .Select(date => (Date: date, Whole: calendar.RangeOf(date)))
                .Select(day => new Day(day.Date, past.Overlap(day.Whole), past.Overlap(day.Whole) == day.Whole, revisions.Of(day.Whole))),
        ];
    }

    /// <summary>Whether the walks keep the tags that are part of their identity.</summary>
    public bool WithTags { get; init; }

    /// <summary>How many days could not be taken from the stored ones.</summary>
    public int WorkedOut { get; private set; }

    private Session Session => _database.Session;

    /// <summary>Its firings are fetched when they are first enumerated, for which the database must still be open.</summary>
    public HomeHistory Read()
    {
        Dictionary<long, Day> wanted = _days.Where(day => day.IsWhole).ToDictionary(day => day.Number);
        foreach (DayRow row in DayTable.Read(Session, _home.Name, _method))
        {
            if (wanted.TryGetValue(row.Day, out Day? day) && day.Revision == row.Revision)
            {
                (day.Walks, day.Summary) = (PackedWalks.Unpack(row.Walks, WithTags), DaySummary.Unpack(day.Date, row.Summary));
            }
        }

        foreach (Day[] some in _days.Where(day => day.Summary is null).Chunk(DaysPerTransaction))
        {
            Store([.. some.Select(day => (Day: day, Row: WorkOut(day))).Where(one => one.Day.IsWhole)]);
        }

        DaySummary[] heard = [.. _days.Select(day => day.Summary!).Where(day => day.Movement.Walks + day.Sensors.Length > 0)];
        return _database.HistoryOf(_home, [.. _days.SelectMany(day => day.Walks)], new StoredFirings(heard, FetchRuns));
    }

    private DayRow WorkOut(Day day)
    {
        byte[] walks = PackedWalks.Pack([.. _database.ReadWalks(_home.Name, day.Range).Where(walk => !walk.Flags.HasFlag(WalkFlag.DatedAhead))]);
        List<FiringRun> runs = RunsOf(day);
        day.Walks = PackedWalks.Unpack(walks, WithTags);
        (day.Summary, day.Runs) = (DaySummary.Of(_home, day.Date, day.Walks, runs), FiringRun.Pack(runs));
        WorkedOut++;
        return new DayRow(day.Number, _method, day.Revision, walks, day.Summary.Pack());
    }

    private List<FiringRun> RunsOf(Day day) => FiringRun.Of(FiringRunTable.WithStored(Session, _home.Name, day.Range));

    private void Store((Day Day, DayRow Row)[] rows)
    {
        if (rows.Length == 0 || !_mayStore)
        {
            return;
        }

        _mayStore = Session.TryToKeep(() =>
        {
            // A day that has been erased meanwhile must not come back.
            Session.Lock(_home.Name);
            var now = new DayRevisions(Session, _home.Name);
            DayTable.Save(
                Session, _home.Name, [.. rows.Where(one => now.Of(one.Day.Range) == one.Day.Revision).Select(one => (one.Row, one.Day.Runs!))]);
        });
    }

    private List<byte[]> FetchRuns()
    {
        Dictionary<long, Day> lacking = _days.Where(day => day.Runs is null).ToDictionary(day => day.Number);
        foreach ((long number, long revision, byte[] runs) in DayTable.ReadRuns(Session, _home.Name, _method))
        {
            if (lacking.TryGetValue(number, out Day? day) && day.Revision == revision)
            {
                day.Runs = runs;
            }
        }

        // Another reader may have replaced a day's row since it was read.
        return _days.ConvertAll(day => day.Runs ?? FiringRun.Pack(RunsOf(day)));
    }

    private sealed record Day(LocalDate Date, TimeRange Range, bool IsWhole, long Revision)
    {
        public long Number => Period.DaysBetween(FirstDate, Date);

        public Walk[] Walks { get; set; } = [];

        public DaySummary? Summary { get; set; }

        public byte[]? Runs { get; set; }
    }
}
