using System.Text.Json;
using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Transitions;
using Gait.Data.Storage;
using Gait.Data.Storage.Days;
using Gait.Data.Storage.Imports;
using Gait.Data.Tests.Support;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Tests.Serving;
using Gait.Server.Watching;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using DateTimeZoneProviders = NodaTime.DateTimeZoneProviders;

namespace Gait.Server.Tests.Days;

[TestClass]
internal sealed class StoredDaysTests
{
    private const int Days = 36;

    private static readonly HomeHistory Life = SimulatedHistory.Of(
        SampleHomes.Flat(), new Resident { WalksPerDay = 12, MotionsPerDay = 120, SpeedCmS = day => day < 26 ? 90 : 65 }, Days, seed: 1);

    private static string Name => Life.Home.Name;

    [TestMethod]
    [DataRow(Engine.Sqlite, 1)]
    [DataRow(Engine.Sqlite, 2)]
    [DataRow(Engine.Sqlite, 3)]
    [DataRow(Engine.Postgres, 4)]
    public async Task AfterAnyOrderOfLateRecordsEditsAndRestartsTheDaysAndTheVerdictAreThoseWorkedOutFromNothing(Engine engine, int seed)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var random = new Random(seed);
        Home home = Life.Home;
        List<Firing> firings = [];

        // The records come in eight parts. Each holds some hours of a few days, or of the whole record.
        int[] partOfHour = [.. Enumerable.Range(0, 24 * (Days + 2)).Select(hour => random.Next(20) == 0 ? random.Next(8) : hour / 96 % 8)];
        int PartOf(long utcMs) => partOfHour[24 + ((utcMs - At(0)) / LocalCalendar.HourMs)];
        Action Arrive(int part) => () =>
        {
            Walk[] someWalks = [.. Life.Walks.Where(walk => PartOf(walk.UtcMs!.Value) == part)];
            Firing[] someFirings = [.. Life.Firings.Where(firing => PartOf(firing.UtcMs) == part)];
            db.Database.AddWalks(Name, someWalks);
            db.Database.AddFirings(Name, someFirings);
            firings.AddRange(someFirings);
        };
        void EditWalks(string how) => db.Database.Session.Execute(
            $"{how} WHERE home = $1 AND seq % 37 = $2", Name, (long)random.Next(37));
        Action[] steps =
        [
            .. Enumerable.Range(0, 8).Select(Arrive),
            () => EditWalks("DELETE FROM walks"),
            () => EditWalks($"UPDATE walks SET time_ms = time_ms - {3 * LocalCalendar.DayMs}"),
            () => EditWalks($"UPDATE walks SET flags = flags | {(int)WalkFlag.DatedAhead}"),
            () => home = home with { Zone = DateTimeZoneProviders.Tzdb[random.GetItems(["Asia/Kathmandu", "America/Los_Angeles"], 1)[0]] },
            () => home = home with { Sensors = [.. home.Sensors.Reverse()] },
            () => home = home with { Sensors = [.. home.Sensors.Select((sensor, i) => sensor with { Room = $"room {i % 3}" })] },
            () => DiaryTable.Add(db.Database.Session, Name, new(DiaryKind.Guests, WalkSeries.Start.PlusDays(9), WalkSeries.Start.PlusDays(11))),
            () => FiringRetention.DropSome(db.Database.Session, Name, At(random.Next(Days))),
            () => FiringRetention.DropSome(db.Database.Session, Name, At(random.Next(Days))),
            () => db.Database.History(home, new TimeRange(At(3.3), At(20.7))),
        ];
        random.Shuffle(steps);
        foreach ((int index, Action step) in steps.Index())
        {
            step();
            using var restarted = Database.Open(db.Db, create: true);
            var stored = new HomeAnalyses(restarted.History(home, Period.All));
            var fresh = new HomeAnalyses(restarted.ReadHistory(home) with { Firings = [.. firings.OrderBy(firing => firing.UtcMs)] });

            Assert.AreEqual(Json(fresh.Everyone.History.Walks), Json(stored.Everyone.History.Walks), $"step {index}");
            Assert.AreEqual(Json(fresh.Everyone.Days), Json(stored.Everyone.Days), $"step {index}");
            Assert.AreEqual(Json(fresh.Changes), Json(stored.Changes), $"step {index}");
        }

        Assert.AreEqual(0, WorkedOut(db.Database, home));
    }

    [TestMethod]
    [BothEngines]
    public async Task ALateWalkHasOnlyItsNeighbourhoodWorkedOutAgain(Engine engine)
    {
        using TestDatabase db = await StoredAsync(engine);
        Assert.AreEqual(0, WorkedOut(db.Database, Life.Home));

        db.Database.AddWalks(Name, [Life.Walks[0] with { Seq = 99_999, UtcMs = At(10.1) }]);

        Assert.IsInRange(1, 3, WorkedOut(db.Database, Life.Home));
    }

    [TestMethod]
    public async Task DroppingEveryFiringCostsNoVisitRouteOrTransitionEvenWithAnotherHomeFile()
    {
        using TestDatabase db = await StoredAsync(Engine.Sqlite);
        Home other = Life.Home with { Sensors = [.. Life.Home.Sensors.Reverse()] };
        var before = new HomeAnalyses(db.Database.ReadHistory(other));

        FiringRetention.DropSome(db.Database.Session, Name, At(Days + 2));

        var after = new HomeAnalyses(db.Database.History(other, Period.All));
        Assert.IsEmpty(db.Firings(Name));
        Assert.IsNotEmpty(before.Trajectories.Trajectories);
        Assert.AreEqual(Json(before.Trajectories), Json(after.Trajectories));
        Assert.AreEqual(Json(before.Visits), Json(after.Visits));
        Assert.AreEqual(Json(before.Transitions), Json(after.Transitions));
    }

    [TestMethod]
    [BothEngines]
    public async Task AConnectionThatMayOnlyReadGetsTheSameDays(Engine engine)
    {
        using TestDatabase db = await StoredAsync(engine);
        string days = Json(DaySummary.Of(db.Database.History(Life.Home, Period.All)));
        db.Database.Session.Execute("DELETE FROM days");
        db.Database.Session.Execute(engine == Engine.Sqlite ? "PRAGMA query_only = ON" : "SET default_transaction_read_only = on");

        HomeHistory history = db.Database.History(Life.Home, Period.All);

        Assert.AreEqual(days, Json(DaySummary.Of(history)));
        Assert.HasCount(Life.Firings.Count, history.Firings.ToList());
        Assert.AreEqual(0, db.Count("days"));
    }

    [TestMethod]
    [BothEngines]
    public async Task AResultIsKeptWhileLaterRecordsArriveAndNotPastALateOneOrAnEdit(Engine engine)
    {
        using TestDatabase db = await StoredAsync(engine);
        int made = 0;
        string Read(Home home) => db.Database.Kept(home, "test", At(20.5), () => $"{++made}");
        void Arrive(double day) => db.Database.AddWalks(Name, [Life.Walks[0] with { Seq = (long)(1e5 * day), UtcMs = At(day) }]);

        Assert.AreEqual("1", Read(Life.Home));
        Arrive(20.6);
        Assert.AreEqual("1", Read(Life.Home));
        Arrive(20.4);
        Assert.AreEqual("2", Read(Life.Home));
        Arrive(3.1);
        Assert.AreEqual("3", Read(Life.Home));
        DiaryTable.Add(db.Database.Session, Name, new DiaryEntry(DiaryKind.Guests, WalkSeries.Start, WalkSeries.Start));
        Assert.AreEqual("4", Read(Life.Home));
        Assert.AreEqual("5", Read(Life.Home with { Residents = 2 }));
    }

    [TestMethod]
    [BothEngines]
    public async Task ErasingAHomeLeavesNothingThatWasWorkedOutFromIt(Engine engine)
    {
        using TestDatabase db = await StoredAsync(engine);
        FiringRetention.DropSome(db.Database.Session, Name, At(10));
        db.Database.AnalyseNow(Name, At(Days));
        string[] tables = ["days", "day_revisions", "day_results", "firing_runs"];
        Assert.DoesNotContain(0L, tables.Select(db.Count));

        Erasure.Erase(db.Database, Name);

        Assert.AreEqual(0, tables.Sum(db.Count));
    }

    [TestMethod]
    public async Task TheTransitionModelIsTrainedOnceAndAgainWhenItsDaysChange()
    {
        using TestDatabase db = await StoredAsync(Engine.Sqlite);
        TransitionsResult Read() => db.Database.Analyses(Life.Home, Period.All).Transitions;
        TransitionsResult afresh = new HomeAnalyses(db.Database.ReadHistory(Life.Home)).Transitions;
        Assert.AreEqual(Json(afresh.Model!), Json(Read().Model!));

        db.Database.Session.Execute("UPDATE day_results SET result = json_set(result, '$.validation.days', 999)");
        Assert.AreEqual(999, Read().TrainingDays);

        db.Database.Session.Execute("UPDATE walks SET speed_mm_s = speed_mm_s + 1 WHERE time_ms < $1", At(1));
        Assert.AreEqual(afresh.TrainingDays, Read().TrainingDays);
    }

    [TestMethod]
    [BothEngines]
    public async Task ErasingFromADateAndReplacingAnImportReachTheDroppedFirings(Engine engine)
    {
        using TestDatabase db = await StoredAsync(engine);
        FiringRetention.DropSome(db.Database.Session, Name, At(Days + 2));
        WorkedOut(db.Database, Life.Home);

        Erasure.EraseFrom(db.Database, Name, NodaTime.Instant.FromUnixTimeMilliseconds(At(20)).InUtc());
        Assert.AreEqual(0, db.Count($"days WHERE day >= {At(20) / LocalCalendar.DayMs}"));
        WorkedOut(db.Database, Life.Home);
        ImportedFirings.Remove(db.Database.Session, Name, new TimeRange(At(-1), At(5)), _ => true);

        Assert.HasCount(
            Life.Firings.Count(firing => firing.UtcMs >= At(5) && firing.UtcMs < At(20)),
            db.Database.History(Life.Home, Period.All).Firings.ToList());
    }

    [TestMethod]
    public void RunsInFormatOneStillOpen()
    {
        byte[] stored = [1, 0xE8, 0x07, 0b011, 1, (byte)'a', 3, 100, 5, 0b100, 1, (byte)'b', 7, 0b010];

        FiringRun[] runs = [.. FiringRun.Unpack(stored)];

        Assert.AreSequenceEqual([new("a", true, 1000, 1100, 3), new("b", false, 1105, 1105, 1), new("a", true, 1112, 1112, 1)], runs);
        Assert.AreSequenceEqual(stored, FiringRun.Pack(runs));
    }

    [TestMethod]
    public void AChangeToWhatADayStoresRaisesTheMethod()
    {
        var random = new Random(1);
        long utcMs = At(0);
        string[] sensors = ["a", "b", "c", "d"];
        var home = new Home("h", [.. sensors.Select(id => new Sensor(id))]);
        Firing[] firings = [.. Enumerable.Range(0, 900).Select(_ => new Firing(utcMs += 1 << random.Next(6, 19), sensors[random.Next(4)]))];
        Walk[] walks = [new("e", 7, At(0.2), -1, 800, [0, null, 1500, 2200], WalkFlag.Repaired) { Tag = "t" }];

        byte[] stored = [.. DaySummary.Of(new HomeHistory(home, walks, firings)).SelectMany(day => day.Pack()), .. PackedWalks.Pack(walks)];

        Assert.AreEqual(Json(walks), Json(PackedWalks.Unpack(PackedWalks.Pack(walks), withTags: true)));
        Assert.AreEqual("method 3: 8966633824605492822", $"method {DaySummary.Method}: {Packing.Fingerprint(Convert.ToHexString(stored))}");
    }

    private static long At(double day) => WalkSeries.StartOfDayUtcMs(0) + (long)(day * LocalCalendar.DayMs);

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, JsonStyle.Options);

    private static int WorkedOut(Database database, Home home)
    {
        var days = new StoredDays(database, home, Period.All);
        days.Read();
        return days.WorkedOut;
    }

    private static async Task<TestDatabase> StoredAsync(Engine engine)
    {
        TestDatabase db = await TestDatabase.CreateAsync(engine);
        SteppedService.Store(db.Database, Life);
        db.Database.AddFirings(Name, Life.Firings);
        Assert.IsGreaterThanOrEqualTo(Days, WorkedOut(db.Database, Life.Home));
        return db;
    }
}
