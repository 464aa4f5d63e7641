using System.Net;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Fleet;
using Gait.Server.Pages;
using Gait.Server.Report;
using Gait.Server.Watching;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using static Gait.Data.Tests.Support.Wire;
using static Gait.Server.Tests.Serving.SteppedService;
using Walk = Gait.Model.Records.Walk;

namespace Gait.Server.Tests.Serving;

/// <summary>The command, the pages, the report and the alarms say the same of a home.</summary>
[TestClass]
internal sealed class OneAnswerTests
{
    private const int Days = 70;

    /// <summary>Notices about the whole fleet belong to no home. The tests of outages plant them.</summary>
    public static IEnumerable<string> KindsOfAHome =>
        Catalogue.All.Where(kind => kind.Topic != Topic.Service || kind == Catalogue.AnalysisFailed).Select(kind => kind.Name);

    [TestMethod]
    [DynamicData(nameof(KindsOfAHome))]
    public async Task EveryKindOfConditionShowsEverywhere(string name)
    {
        ConditionKind kind = Catalogue.Named(name)!;
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.NowMs = WalkSeries.StartOfDayUtcMs(Days) + LocalCalendar.HourMs;
        Plants.Plant(db, kind, Days);

        HomeStatus beforeAnyService = Status(db);
        var service = new SteppedService(db);
        service.Step();
        service.Step();
        service.Step();

        Condition condition = beforeAnyService.Conditions.FirstOrDefault(one => one.Kind == kind)
            ?? throw new AssertFailedException($"Status has only: {string.Join("; ", beforeAnyService.Problems())}");
        FleetRow row = Row(db, service);
        Assert.Contains(name, Status(db).ConditionsAsJson.Select(one => one.Kind));
        Assert.Contains(name, row.Conditions.Select(one => one.Kind));
        Assert.AreEqual(beforeAnyService.NeedsAttention, row.NeedsAttention);
        Assert.IsTrue(row.NeedsAttention || !kind.NeedsAttention);
        Assert.AreEqual(kind.Alarm, service.Alarms.FirstOrDefault(alarm => alarm.Cause == kind)?.Kind);
        if (kind != Catalogue.AnalysisFailed)
        {
            string report = new ReportPage(db.Database.Analyses(db.Database.HomeOrStandIn(Home), Period.All)) { Live = row.Live }.ToHtml();

            // The report tells a resident's story in its own words, and follows it with the catalogue's cure.
            string words = kind is { Topic: Topic.Resident, NeedsAttention: true } ? kind.Cure : condition.Evidence.Split(". ")[0].TrimEnd('.');
            Assert.IsTrue(WebUtility.HtmlDecode(report).Contains(words, StringComparison.Ordinal), words);
        }
    }

    [TestMethod]
    public async Task AnAcknowledgedConditionIsStillListedAndNeedsNoAttentionAnywhere()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Health(t: db.NowMs, more: ""","alerts":[{"name":"band-jammed"}]"""));
        var service = new SteppedService(db);
        service.Step();

        AlarmNotes.Acknowledge(db.Database.Session, service.Alarms.Single(), "nurse", db.NowMs);

        Assert.AreEqual("band-jammed (acknowledged)", Status(db).Problems().Single());
        Assert.IsFalse(Status(db).NeedsAttention || Row(db, service).NeedsAttention);
    }

    [TestMethod]
    public async Task AGatewayThatHasNeverMeasuredAWalkIsRaised()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Health(t: db.NowMs, more: ""","line":"0b7e44f1","uptimeS":60"""));
        db.NowMs += 4 * LocalCalendar.DayMs;
        db.Receive(Health(t: db.NowMs, more: ""","line":"0b7e44f1","uptimeS":60"""));
        var service = new SteppedService(db);

        service.Step();
        service.Step();

        Assert.Contains("has never measured a walk", service.Alarms.Single().Summary);
    }

    [TestMethod]
    public async Task TheFirstWalksCountOnTheDayOfInstallation()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Database.StoreHome(SampleHomes.Line(Home));
        db.NowMs = WalkSeries.StartOfDayUtcMs(0) + (12 * LocalCalendar.HourMs);
        var service = new SteppedService(db);
        service.Step();

        db.Database.AddWalks(Home, [new Walk("e", 1, db.NowMs, 1, 800, [], WalkFlag.None)]);
        service.Step(MinuteMs);

        Assert.AreEqual(1, Row(db, service).Figures!.Walks);
    }

    [TestMethod]
    public async Task AKnockThatTheGatewayAndTheAnalysisBothFindIsOneAlarm()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, new KnockedLine { Knocks = [(20, 3, 25)] }.Draw(28, seed: 1).Measured with { Home = SampleHomes.Line(Home) });
        db.NowMs = WalkSeries.StartOfDayUtcMs(28);
        db.Receive(Health(t: db.NowMs, more: ""","alerts":[{"name":"sensor-moved","sensor":"line4"}]"""));
        var service = new SteppedService(db);

        service.Step();
        service.Step();

        Assert.HasCount(1, service.Alarms.Where(alarm => alarm.Cause == Catalogue.SensorMoved));
    }

    [TestMethod]
    [BothEngines]
    public async Task AlarmsOfVersion2KeepTheirIdsAndNotesAndNoneIsSentAgain(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        HomeHistory history = Slowing(Home, from: 60, days: Days);
        Store(db.Database, history);
        db.NowMs = WalkSeries.StartOfDayUtcMs(Days);
        db.Receive(Health(t: db.NowMs, more: ""","alerts":[{"name":"low-battery","sensor":"line2"},{"name":"band-jammed"}]"""));
        (string Kind, string Subject)[] old =
            [("slowing", "resident"), ("equipment", "status/alert/low-battery/line2"), ("equipment", "status/alert/band-jammed/")];
        Session session = db.Database.Session;
        foreach (string column in new[] { "cause", "resident", "records", "analysed", "latest" })
        {
            session.Execute($"ALTER TABLE alarms DROP COLUMN {column}");
        }

        session.Execute("ALTER TABLE watched DROP COLUMN conditions");
        foreach ((int index, (string kind, string subject)) in old.Index())
        {
            session.Execute(
                "INSERT INTO alarms (id, home, kind, subject, day, raised_ms, summary, history, note) VALUES ($1, $2, $3, $4, '2026-05-05', $5, 'Old.', 0, 'Called.')",
                $"old-{index}", Home, kind, subject, db.NowMs - LocalCalendar.DayMs);
        }

        foreach (string script in new[] { "3.conditions.sql", $"3.conditions-{session.Engine}.sql" })
        {
            session.Execute(await File.ReadAllTextAsync(Testing.Repository.PathOf($"tools/Gait.Data/Storage/Migrations/{script}")));
        }

        var service = new SteppedService(db);
        service.Step();
        service.Step();

        Assert.AreEqual(
            "old-0 slowing  True Called., old-1 low-battery line2 True Called., old-2 band-jammed  True Called.",
            string.Join(", ", service.Alarms.Select(alarm => $"{alarm.Id} {alarm.Cause.Name} {alarm.Sensor} {alarm.Open} {alarm.Note}")));
        Assert.AreEqual(0, db.Count("deliveries"));
        Assert.Contains(Row(db, service).Figures!.Verdict, Row(db, service).Attention,
            "The reason has today's figures, as the verdict has.");
    }

    [TestMethod]
    public async Task WhenTwoSlowingsProveToBeOneDeclineTheAlarmThatNobodyHasAcknowledgedStaysOpen()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Session session = db.Database.Session;
        Condition Slowed(int day) => new(Catalogue.Slowing) { FromUtcMs = WalkSeries.StartOfDayUtcMs(day), Evidence = "Slower." };
        void Note(params Condition[] found) =>
            new AlarmLedger(session, Home, NodaTime.DateTimeZone.Utc, 0, WalkSeries.StartOfDayUtcMs(Days), []).NoteAnalysed(found);
        Note(Slowed(10), Slowed(60));
        Alarm[] raised = [.. AlarmTable.Of(session, Home).OrderBy(alarm => alarm.Day)];
        AlarmNotes.Acknowledge(session, raised[0], "nurse", db.NowMs);

        for (int pass = 0; pass < 2; pass++)
        {
            Note(Slowed(10));

            Assert.HasCount(2, AlarmTable.Of(session, Home));
            Assert.AreEqual(raised[1].Id, AlarmTable.Of(session, Home).Single(alarm => alarm.Open).Id);
        }
    }

    private static HomeStatus Status(TestDatabase db) =>
        FleetStatus.Read(db.Database, db.NowMs, home => db.Database.AnalyseNow(home, db.NowMs), only: Home).Homes.Single();

    private static FleetRow Row(TestDatabase db, SteppedService service) =>
        FleetRow.ReadAll(db.Database.Session, service.Watch.Homes).Single(row => row.Home == Home);
}
