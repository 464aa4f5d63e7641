using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Watching;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;
using Gait.Testing;
using NodaTime;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class DailyPassTests
{
    [TestMethod]
    [BothEngines]
    public async Task ASlowingIsRaisedOnceJustAfterTheHomesOwnMidnight(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        HomeHistory history = Slowing("h001", from: 60, days: 75);
        var calendar = new LocalCalendar(DateTimeZoneProviders.Tzdb["America/Sao_Paulo"]);
        history = history with { Home = history.Home with { Zone = DateTimeZoneProviders.Tzdb["America/Sao_Paulo"] } };
        Store(db.Database, history);
        LocalDate detected = new HomeAnalyses(history).Changes.Changes.Single().Detected;
        db.NowMs = calendar.RangeOf(detected).UntilUtcMs - 1;
        var service = new SteppedService(db);

        service.Step();
        Assert.IsEmpty(service.Alarms);
        service.Step(1);
        Assert.AreEqual($"h001/slowing/{detected:uuuu-MM-dd}", service.Alarms.Single().Id);
        Assert.AreEqual(2, service.Pass.Analysed);

        service.Step(LocalCalendar.DayMs);
        new SteppedService(db).Step();
        Assert.HasCount(1, service.Alarms);
        Assert.AreEqual(1, db.Count("deliveries"));
    }

    [TestMethod]
    public async Task WhatWasOldAtTheFirstStartIsListedAndWhatCameDuringADowntimeIsSent()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, Slowing("old", from: 36, days: 120));
        Store(db.Database, Slowing("recent", from: 62, days: 120));

        // The usual seed has a run of slow days just before day 74, on which the detector raises a false alarm.
        Store(db.Database, Slowing("later", from: 85, days: 120, seed: 1));
        db.NowMs = WalkSeries.StartOfDayUtcMs(74);
        new SteppedService(db).Step();

        var restarted = new SteppedService(db);
        restarted.Step(46 * LocalCalendar.DayMs);

        Assert.AreEqual("old True, recent False, later False", string.Join(", ", restarted.Alarms.Select(a => $"{a.Home} {a.History}")));
        Assert.AreEqual("later recent", string.Join(' ', db.Texts("SELECT home FROM deliveries ORDER BY home")));
    }

    [TestMethod]
    [BothEngines]
    public async Task LateWalksAndANewHomeFileAreAnalysedAtOnceAndARetiredHomeIsNot(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        HomeHistory history = Slowing("h001", from: 60, days: 70);
        db.Database.AddWalks("h001", history.Walks.Where(walk => WalkSeries.DayOf(walk) < 58));
        db.Database.AddWalks("gone", history.Walks);
        db.Database.RetireHome("gone");
        db.NowMs = WalkSeries.StartOfDayUtcMs(70) + LocalCalendar.HourMs;
        var service = new SteppedService(db);
        service.Step();
        service.Step(MinuteMs);
        Assert.AreEqual(1, service.Pass.Analysed);
        Assert.IsFalse(WatchTable.Read(db.Database.Session, "h001").Single().HasFile);

        db.Database.AddWalks("h001", history.Walks);
        service.Step(MinuteMs);
        Assert.AreEqual("h001", service.Alarms.Single().Home);

        db.Database.StoreHome(history.Home);
        service.Step(MinuteMs);
        service.Step(MinuteMs);
        Assert.AreEqual(3, service.Pass.Analysed);
    }

    [TestMethod]
    [BothEngines]
    public async Task TheHomesOfAnInstanceThatDiedFallToAnother(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.NowMs = WalkSeries.StartOfDayUtcMs(70);
        var survivor = new SteppedService(db);
        survivor.Step();
        Store(db.Database, Slowing("h001", from: 60, days: 70));
        WatchTable.Enrol(db.Database.Session, db.NowMs);
        Assert.HasCount(1, WatchTable.Take(db.Database.Session, db.NowMs, most: 10));

        survivor.Step(WatchTable.LeaseMs - 1);
        Assert.IsEmpty(survivor.Alarms);
        survivor.Step(1);
        Assert.HasCount(1, survivor.Alarms);
    }

    [TestMethod]
    public async Task AChangeThatMovesByADayIsTheSameAlarmAndASecondChangeIsAnother()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        void Find(params int[] days) => db.Database.Session.InTurn(() =>
        {
            new AlarmLedger(db.Database.Session, "h001", DateTimeZone.Utc, db.NowMs, db.NowMs, service.Options.Channels).NoteAnalysed(
                [.. days.Select(day => new Condition(Catalogue.Slowing) { FoundUtcMs = WalkSeries.StartOfDayUtcMs(day) })]);
            return 0;
        });

        Find(10);
        Find(12);
        Find(9, 17);
        Find(11, 16);

        Assert.AreEqual("h001/slowing/2026-03-12 h001/slowing/2026-03-19", string.Join(' ', service.Alarms.Select(alarm => alarm.Id)));
    }

    [TestMethod]
    public async Task AnAlarmEndsWhenItsDaysAreExcludedAndDoesNotHideARealSlowingSoonAfter()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        HomeHistory history = (Calm with { SpeedCmS = day => day is < 60 or (>= 66 and < 71) ? 90 : 70 }).Draw(days: 80, seed: 3);
        history = history with { Home = SampleHomes.Line() };
        Store(db.Database, history);
        db.NowMs = WalkSeries.StartOfDayUtcMs(66);
        var service = new SteppedService(db);
        service.Step();
        Assert.IsTrue(service.Alarms.Single().Open);

        var calendar = new LocalCalendar(history.Home.Zone);
        var guest = new DateInterval(calendar.DateOf(WalkSeries.StartOfDayUtcMs(60)), calendar.DateOf(WalkSeries.StartOfDayUtcMs(66)));
        db.Database.StoreHome(history.Home with { ExcludedDates = [guest] });
        service.Step(MinuteMs);
        Assert.IsFalse(service.Alarms.Single().Open);

        service.Step(14 * LocalCalendar.DayMs);
        Assert.AreEqual("slowing False, slowing True", string.Join(", ", service.Alarms.Select(alarm => $"{alarm.Kind} {alarm.Open}")));
        Assert.IsLessThanOrEqualTo(14, NodaTime.Period.DaysBetween(service.Alarms[0].Day, service.Alarms[1].Day));
        Assert.AreEqual(2, db.Count("deliveries"));
    }

    [TestMethod]
    public async Task ASlowingThatCameAndWentDuringADowntimeSaysThatItHasEnded()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, (Calm with { SpeedCmS = day => day is >= 60 and < 75 ? 70 : 90 }).Draw(days: 120, seed: 3));
        db.NowMs = WalkSeries.StartOfDayUtcMs(50);
        new SteppedService(db).Step();

        var restarted = new SteppedService(db);
        restarted.Step(70 * LocalCalendar.DayMs);

        Assert.EndsWith(Alarm.EndedSince, restarted.Alarms.Single(alarm => alarm.Kind == AlarmKind.Slowing).Summary);
    }

    [TestMethod]
    public async Task AHomeThatCannotBeAnalysedSaysSoAndStopsNoOther()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, Slowing("broken", from: 60, days: 70));
        Store(db.Database, Slowing("sound", from: 60, days: 70));
        db.Database.Session.Execute("UPDATE home_files SET file = '{' WHERE home = 'broken'");
        db.NowMs = WalkSeries.StartOfDayUtcMs(70);
        var service = new SteppedService(db);

        service.Step();

        Assert.AreEqual("sound", service.Alarms.Single().Home);
        Assert.Contains("not valid JSON", WatchTable.Read(db.Database.Session, "broken").Single().Failure!);
        Assert.StartsWith("The analysis of broken failed", db.Warnings.Single());
    }

    [TestMethod]
    [BothEngines]
    public async Task AnErasedHomeLeavesNoAlarmAndNoFigure(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Store(db.Database, Slowing("h001", from: 60, days: 70));
        db.NowMs = WalkSeries.StartOfDayUtcMs(70);
        var service = new SteppedService(db);
        service.Step();
        db.Database.RetireHome("h001");
        string[] tables = ["home_files", "retired", "watched", "alarms", "deliveries"];
        Assert.IsTrue(tables.All(table => db.Count(table) == 1));

        Erasure.Erase(db.Database, "h001");
        service.Step(MinuteMs);

        Assert.IsTrue(tables.All(table => db.Count(table) == 0));
    }
}
