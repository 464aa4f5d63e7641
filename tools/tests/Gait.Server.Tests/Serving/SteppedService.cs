using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Gait.Server.Pages;
using Gait.Server.Watching;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;
using Instant = NodaTime.Instant;

namespace Gait.Server.Tests.Serving;

/// <summary>One instance's jobs, stepped by hand on the test database's clock.</summary>
internal sealed class SteppedService
{
    public const long MinuteMs = 60_000;

    public static readonly RealisticSeries Calm = new()
    {
        WalksPerDay = _ => 12,
        Variation = _ => 0.12,
        BetweenDaysSdCmS = 1,
        WanderSdCmS = 0,
        YearlyCmS = 0,
    };

    private readonly TestDatabase _db;

    public SteppedService(TestDatabase db)
    {
        _db = db;
        Options = new ServiceOptions(db.Db, new WebSettings(WebSettings.ParseAddress("127.0.0.1:0")));
        Time = new DatabaseClock(db);
        Watch = new StatusWatch(() => Connected, Options, Time, new ListLog<StatusWatch>(db.Warnings));
        Pass = new DailyPass(Options, Time, new ListLog<DailyPass>(db.Warnings));
    }

    public ServiceOptions Options { get; }

    public TimeProvider Time { get; }

    public StatusWatch Watch { get; }

    public DailyPass Pass { get; }

    public bool Connected { get; set; } = true;

    /// <summary>Oldest first.</summary>
    public List<Alarm> Alarms =>
        [.. AlarmTable.All(_db.Database.Session).OrderBy(alarm => alarm.Raised).ThenBy(alarm => alarm.Id, StringComparer.Ordinal)];

    /// <summary>A resident who walks at 90 cm/s, and 20 cm/s slower from a day on.</summary>
    public static HomeHistory Slowing(string name, int from, int days, int seed = 3) =>
        (Calm with { SpeedCmS = day => day < from ? 90 : 70 }).Draw(days, seed) with { Home = SampleHomes.Line(name) };

    /// <summary>The same history, moved so that its day <paramref name="days"/> is today.</summary>
    public static HomeHistory EndingToday(HomeHistory history, int days)
    {
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        long shiftMs = nowMs - (nowMs % LocalCalendar.DayMs) - WalkSeries.StartOfDayUtcMs(days);
        return history with { Walks = [.. history.Walks.Select(walk => walk with { UtcMs = walk.UtcMs + shiftMs })] };
    }

    public static void Store(Database database, HomeHistory history, Home? file = null)
    {
        database.AddWalks(history.Home.Name, history.Walks);
        database.StoreHome(file ?? history.Home);
    }

    public Sending SendingBy(params IChannel[] channels) => new(channels, Options, Time, new ListLog<Sending>(_db.Warnings));

    /// <summary>Gives a job this many steps, with no time passing.</summary>
    public void Steps(Job job, int count)
    {
        for (int step = 0; step < count; step++)
        {
            job.Step(_db.Database, CancellationToken.None);
        }
    }

    /// <summary>Stores a slowing for each home, to be sent on these channels.</summary>
    public void Raise(IEnumerable<IChannel> channels, params string[] homes)
    {
        foreach (string home in homes)
        {
            var now = Instant.FromUnixTimeMilliseconds(_db.NowMs);
            string id = $"{home}/slowing/{Wording.Iso(now.InUtc().Date)}/{_db.Count("alarms") + 1}";
            var alarm = new Alarm(id, home, AlarmKind.Slowing, now, "Slower.", now.InUtc().Date) { Cause = Catalogue.Slowing };
            AlarmTable.Insert(_db.Database.Session, alarm);
            DeliveryTable.Queue(_db.Database.Session, alarm, channels.Select(channel => channel.Name));
        }
    }

    /// <summary>Lets time pass, then looks at the status and analyses every home that is due.</summary>
    public void Step(long afterMs = 0)
    {
        _db.NowMs += afterMs;
        Watch.Step(_db.Database, CancellationToken.None);
        while (Pass.Step(_db.Database, CancellationToken.None) == TimeSpan.Zero)
        {
            // More homes may be due.
        }
    }

    /// <summary>Steps minute by minute, while these homes report their health every ten.</summary>
    public void Run(int minutes, params string[] reporting)
    {
        for (int minute = 0; minute < minutes; minute++)
        {
            _db.Receive(
                reporting.Where((_, index) => (minute + (3 * index)) % 10 == 0).Select(home => Wire.Health(t: _db.NowMs, home: home)));
            Step(MinuteMs);
        }
    }

    private sealed class DatabaseClock(TestDatabase db) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(db.NowMs);
    }
}
