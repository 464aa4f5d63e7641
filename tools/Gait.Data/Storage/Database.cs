using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage;

/// <summary>Every home's data, in a SQLite file or on a PostgreSQL server. One thread uses it at a time.</summary>
internal sealed class Database : IDisposable
{
    // Few enough that their arrays stay off the large-object heap, which would grow with the file.
    public const int WalksPerTransaction = 2_000;
    public const int FiringsPerTransaction = 3_000;

    private Database(Session session) => Session = session;

    public Session Session { get; }

    /// <summary>Drawn when the database was made.</summary>
    public string Id => Session.Read<string>($"SELECT id FROM {Schema.VersionTable}").Single();

    private static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <param name="db">A file's path or a postgres:// URL.</param>
    /// <param name="create">Whether to make the file and the tables. Readers leave it off, so that a mistyped name is an error.</param>
    public static Database Open(string db, bool create = false)
    {
        Session session = Session.Open(db, create);
        try
        {
            Schema.Migrate(session, create);
            return new Database(session);
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public bool Holds(string home) => Session.Number("SELECT count(*) FROM homes WHERE home = $1", home) > 0;

    /// <summary>
    /// The home's dated walks and firings, without those dated in the future, all in memory. For a long record, use the stored days.
    /// </summary>
    public HomeHistory ReadHistory(Home home)
    {
        TimeRange past = Believed(home.Name, Period.All);
        return HistoryOf(
            home,
            [.. ReadWalks(home.Name, past).Where(walk => walk.UtcMs is not null && !walk.Flags.HasFlag(WalkFlag.DatedAhead))],
            [.. BatchTable.ReadFirings(Session, home.Name, past, without: WalkFlag.DatedAhead)]);
    }

    /// <summary>The part of a range that does not lie in the future.</summary>
    public TimeRange Believed(string home, TimeRange range) =>
        range with { UntilUtcMs = Math.Min(range.UntilUtcMs, FutureTimes.HorizonMs(Session, home, NowMs)) };

    /// <summary>Walks and firings, with all else that is stored of their home.</summary>
    public HomeHistory HistoryOf(Home home, IReadOnlyList<Walk> walks, IReadOnlyCollection<Firing> firings) =>
        new(home, walks, firings)
        {
            Diary = DiaryTable.Read(Session, home.Name, home.Zone),
            LineChangesUtcMs = LineHistoryTable.Changes(Session, home.Name),
            Alerts = [.. ImportAlertTable.Read(Session, home.Name), .. HealthTable.Alerts(Session, home.Name)],
        };

    /// <summary>The home's diary by date, with its file's `exclude`.</summary>
    public List<DiaryEntry> ReadDiary(Home home) => Diary.Of(home, DiaryTable.Read(Session, home.Name, home.Zone));

    /// <summary>The walks that <see cref="ReadHistory"/> passes over.</summary>
    public int CountUndatedWalks(string home) =>
        WalkTable.Undated(Session, home).Count() + (int)FutureTimes.CountWalks(Session, home, NowMs);

    /// <summary>Those walks themselves.</summary>
    public List<Walk> ReadUndatedWalks(string home) =>
        [.. WalkTable.Ahead(Session, home, Believed(home, Period.All).UntilUtcMs), .. WalkTable.Undated(Session, home)];

    /// <summary>Streams in time order; walks without a time come last.</summary>
    public IEnumerable<Walk> ReadWalks(string home, TimeRange range) => WalkTable.Read(Session, home, range);

    /// <summary>Streams the dated firings in time order, each once.</summary>
    public IEnumerable<Firing> ReadFirings(string home, TimeRange range) => BatchTable.ReadFirings(Session, home, range);

    /// <summary>Adds the walks that are not there yet, as <see cref="WalkMerge"/> judges it.</summary>
    public MergeCount AddWalks(string home, IEnumerable<Walk> walks) =>
        Merge(home, walks.Chunk(WalksPerTransaction), chunk => WalkMerge.Add(Session, home, chunk));

    /// <summary>Adds the firings that have no stored twin within <paramref name="toleranceMs"/>.</summary>
    public MergeCount AddFirings(string home, IEnumerable<Firing> firings, int toleranceMs = 0) =>
        Merge(home, firings.Chunk(FiringsPerTransaction), chunk => FiringMerge.Add(Session, home, chunk, toleranceMs));

    public void Dispose() => Session.Dispose();

    // Short transactions let a collector write to the same SQLite file meanwhile.
    private MergeCount Merge<T>(string home, IEnumerable<T[]> chunks, Func<T[], MergeCount> add)
    {
        MergeCount total = default;
        foreach (T[] chunk in chunks)
        {
            total += Session.InTransaction(() =>
            {
                Session.Lock(home);
                Session.Execute("INSERT INTO imported (home) VALUES ($1) ON CONFLICT DO NOTHING", home);
                return add(chunk);
            });
        }

        return total;
    }
}

/// <param name="Added">Records that were new.</param>
/// <param name="Known">Records that were there already.</param>
/// <param name="OtherSpeed">Those of the known walks that are stored with another speed.</param>
internal readonly record struct MergeCount(long Added, long Known, long OtherSpeed = 0)
{
    public static MergeCount operator +(MergeCount a, MergeCount b) =>
        new(a.Added + b.Added, a.Known + b.Known, a.OtherSpeed + b.OtherSpeed);
}
