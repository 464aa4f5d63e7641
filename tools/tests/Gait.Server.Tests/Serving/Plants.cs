using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using static Gait.Data.Tests.Support.Wire;
using static Gait.Server.Tests.Serving.SteppedService;
using Walk = Gait.Model.Records.Walk;

namespace Gait.Server.Tests.Serving;

/// <summary>Gives a home the cause of each kind of condition. A new kind needs a line here.</summary>
internal static class Plants
{
    private const string Other = "000000b2";

    /// <param name="db">Its clock stands on the day after the last of the record.</param>
    /// <param name="kind">What is to be found.</param>
    /// <param name="days">The length of a record of walks.</param>
    public static void Plant(TestDatabase db, ConditionKind kind, int days)
    {
        db.Database.StoreHome(SampleHomes.Line(Home));
        if (WalksFor(kind.Name, days) is { } walks)
        {
            db.Database.AddWalks(Home, walks);
            return;
        }

        (string, string) Report(string more = "", long agoMs = 0, string epoch = Epoch, long next = 1, long backlog = 0) =>
            Health(next, backlog, db.NowMs - agoMs, more, epoch: epoch);
        void Earlier(long agoMs, params (string, string)[] messages)
        {
            db.NowMs -= agoMs;
            db.Receive(messages);
            db.NowMs += agoMs;
        }

        void Insert(string table, string values)
        {
            db.Receive(Report());
            db.Database.Session.Execute($"INSERT INTO {table} VALUES ({values})");
        }

        void Hold(string why)
        {
            Insert("holds (home, stream, epoch, kind, found_ms, sure_to, doubted_to)", $"'{Home}', '{StreamKey.Walks}', '{Other}', '{why}', {db.NowMs}, 5, 5");
            db.Receive(Report(epoch: Other), Walk(1, epoch: Other));
        }

        Action plant = kind.Name switch
        {
            _ when kind.IsAlert => () => db.Receive(Report($$""","alerts":[{"name":"{{kind.Name}}","sensor":"line2"}]""")),
            "unknown-alert" => () => db.Receive(Report(""","alerts":[{"name":"of-a-later-release"}]""")),
            "gateway-silent" => () => Earlier(LocalCalendar.HourMs, Report(agoMs: LocalCalendar.HourMs)),
            "no-walks" => () => db.Receive(Walk(1), Report(next: 2)),
            "never-reported" => () => Assert.IsEmpty(db.Walks()),
            "sensor-silent" => () => db.Receive(Report(""","uptimeS":99999,"sensors":{"line1":90000}""")),
            "backlog" => () => db.Receive(Report(next: 8, backlog: 7)),
            "missing" => () => db.Receive(Report(next: 8)),
            "set-aside" => () => db.Receive(Report(), On("walk", "{")),
            "lost" => () => Insert("lost", $"'{Home}', '{StreamKey.Walks}', '{Epoch}', 1, 2"),
            "over-limit" => () => db.Receive(Report(), On("walk", new string(' ', Payloads.MaxBytes + 1))),
            "locked" => () => Insert("deferred", $"'{Home}', {db.NowMs}, 0, 'gait/v1/{Home}/walk', 0, x'00'"),
            "restored" => () => Insert("forks", $"'{Home}', '{StreamKey.Walks}', '{Epoch}', 1, 5, {db.NowMs}"),
            "second-gateway" or "copied-state" or "moved-board" => () => Hold(kind.Name),
            "dated-ahead" => () => db.Receive(Report(), On("walk", $$"""{"epoch":"{{Epoch}}","seq":1,"t":{{2 * db.NowMs}},"dir":1,"v":900,"at":[0,1,2,3],"flags":0}""")),
            "clock-wrong" => ClockWrong,
            "replaced" => Replaced,
            "analysis-failed" => () => db.Database.Session.Execute("UPDATE home_files SET file = '{'"),
            _ => throw new AssertFailedException($"Nothing plants {kind.Name}."),
        };
        plant();

        void ClockWrong()
        {
            db.Receive(Report(""","boot":2,"uptimeS":0""", LocalCalendar.DayMs));
            db.Look(20_000);
            db.Receive(Report(""","boot":2,"uptimeS":20""", LocalCalendar.DayMs));
        }

        void Replaced()
        {
            Earlier(LocalCalendar.DayMs, Report(""","boot":3,"uptimeS":600""", LocalCalendar.DayMs));
            db.Receive(Report(""","boot":1,"uptimeS":60""", epoch: Other));
        }
    }

    private static IEnumerable<Walk>? WalksFor(string kind, int days)
    {
        IReadOnlyList<Walk> Draw(RealisticSeries series) => series.Draw(days, seed: 3).Walks;
        bool IsLate(Walk walk) => WalkSeries.DayOf(walk) >= days - 25;
        return kind switch
        {
            "slowing" => Draw(Calm with { SpeedCmS = day => day < days - 10 ? 90 : 70 }),
            "dip" => Draw(Calm with { SpeedCmS = day => day < days - 3 ? 90 : 63, WalksPerDay = day => day < days - 3 ? 20 : 10 }),
            "fewer-walks" => Draw(Calm with { WalksPerDay = day => day < days - 25 ? 24 : 8 }),
            "more-variable" => Draw(Calm with { Variation = day => day < days - 25 ? 0.1 : 0.25 }),
            "more-stops" => Draw(Calm).Select(walk => IsLate(walk) && walk.Seq % 2 == 0
                ? walk with { AtMs = [.. walk.AtMs.Select((ms, place) => place < 2 ? ms : ms + 3000)], Flags = WalkFlag.Unsteady }
                : walk),
            "household" => Draw(Calm with { SpeedCmS = _ => 55, WalksPerDay = _ => 18 })
                .Concat((Calm with { SpeedCmS = _ => 100, WalksPerDay = day => day < days - 14 ? 18 : 0 }).Draw(days, seed: 4).Walks
                    .Select(walk => walk with { Epoch = Other }))
                .OrderBy(walk => walk.UtcMs),
            "directions-differ" => Draw(Calm).Select(walk =>
                walk with { Direction = walk.Seq % 2 == 0 ? 1 : -1, SpeedMmS = walk.SpeedMmS + (walk.Seq % 2 == 0 ? 120 : -120), AtMs = [] }),
            _ => null,
        };
    }
}
