using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using static Gait.Data.Tests.Support.Wire;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class StatusWatchTests
{
    private static readonly string[] Five = ["a", "b", "c", "d", "e"];

    [TestMethod]
    [BothEngines]
    public async Task ASilentHomeIsRaisedWithinTheHourEachTimeAndEndsWhenItIsHeard(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        service.Run(1, "a");
        service.Run(30, "b");
        Assert.IsEmpty(service.Alarms);

        service.Run(15, "b");
        Assert.AreEqual("a/silent/2026-03-02", service.Alarms.Single(alarm => alarm.Open).Id);

        service.Run(1, "a");
        Assert.IsNotNull(service.Alarms.Single().Ended);
        service.Run(45, "b");
        Assert.AreEqual("a/silent/2026-03-02/2", service.Alarms.Single(alarm => alarm.Open).Id);
    }

    [TestMethod]
    [DataRow(true, 5)]
    [DataRow(false, 5)]
    [DataRow(false, 2)]
    public async Task AnOutageMakesOneNoticeAndThenOnlyTheHomeThatStaysAwayIsRaised(bool serviceStillConnects, int homes)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        service.Run(10, Five[..homes]);

        service.Connected = serviceStillConnects;
        service.Run(70);
        service.Connected = true;
        service.Run(3);
        service.Run(12, Five[1..homes]);
        Assert.AreEqual("@fleet/silent/2026-03-02", service.Alarms.Single().Id);
        Assert.IsNotNull(service.Alarms.Single().Ended);

        service.Run(20, Five[1..homes]);
        Assert.AreEqual("@fleet a", string.Join(' ', service.Alarms.Select(alarm => alarm.Home)));
    }

    [TestMethod]
    public async Task AfterItsOwnDowntimeTheServiceWaitsForTheGatewaysToReport()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        new SteppedService(db).Run(10, "a", "b");
        db.NowMs += 5 * LocalCalendar.HourMs;

        var restarted = new SteppedService(db);
        restarted.Run(3);
        restarted.Run(15, "a");

        Assert.AreEqual("b", restarted.Alarms.Single().Home);
    }

    [TestMethod]
    public async Task HomesThatFellSilentOnDifferentDaysAreEachListedAndOnlyTheRecentOnesSent()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        foreach (string home in Five[..3])
        {
            db.Receive(Health(t: db.NowMs, home: home));
            db.NowMs += 6 * LocalCalendar.DayMs;
        }

        var service = new SteppedService(db);
        service.Run(2);

        Assert.AreEqual("a True, b False, c False", string.Join(", ", service.Alarms.Select(alarm => $"{alarm.Home} {alarm.History}")));
    }

    [TestMethod]
    public async Task AFaultThatComesAndGoesIsOneAlarmWithItsCure()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        const string Both = ""","alerts":[{"name":"low-battery","sensor":"door"},{"name":"band-jammed"}]""";
        foreach (string alerts in (string[])[Both, "", Both, ""","alerts":[{"name":"low-battery","sensor":"door"}]"""])
        {
            db.Receive(Health(t: db.NowMs, more: alerts));
            service.Step(MinuteMs);
        }

        Assert.HasCount(2, service.Alarms);
        Assert.AreEqual(2, db.Count("deliveries"));
        Assert.StartsWith("Sensor door has a low battery. Change", service.Alarms.Single(alarm => alarm.Open).Summary);
    }

    [TestMethod]
    [BothEngines]
    public async Task LostRecordsAreToldWhenTheyGrowAndAtMostOnceADay(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        void Lose(params int[] arriving)
        {
            db.Receive(Walks(arriving));
            db.Receive(Reply(db.Chase().Single().Id, "\"ok\":false,\"gone\":true"));
            db.Look();
            service.Step(MinuteMs);
        }

        Lose(1, 4);
        Lose(6);
        Assert.EndsWith("in all 2 walks.", service.Alarms.Single().Summary);

        service.Step(LocalCalendar.DayMs);
        service.Step(LocalCalendar.DayMs);
        Assert.HasCount(2, service.Alarms);
        Assert.AreEqual(AlarmKind.RecordsLost, service.Alarms[1].Kind);
        Assert.EndsWith("in all 3 walks.", service.Alarms[1].Summary);
    }

    [TestMethod]
    public async Task AGatewayThatReportsButMeasuresNoWalkForThreeDaysIsSilentToo()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Walk(1));
        db.NowMs += 3 * LocalCalendar.DayMs;
        db.Receive(Health(next: 2, t: db.NowMs));
        var service = new SteppedService(db);

        service.Run(2);

        Assert.StartsWith("No walk has been measured since 2 March 2026", service.Alarms.Single().Summary);
    }

    [TestMethod]
    public async Task AnAbsenceIsNotRaisedAgainAfterTheServiceWasDown()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Walk(1));
        db.NowMs += 3 * LocalCalendar.DayMs;
        db.Receive(Health(next: 2, t: db.NowMs));
        new SteppedService(db).Run(2);

        db.NowMs += LocalCalendar.HourMs;
        var restarted = new SteppedService(db);
        restarted.Run(2);
        db.Receive(Health(next: 2, t: db.NowMs));
        restarted.Run(20);
        Assert.AreEqual("h001/silent/2026-03-05 True", string.Join(", ", restarted.Alarms.Select(alarm => $"{alarm.Id} {alarm.Open}")));

        db.Receive(On("walk", $$"""{"epoch":"{{Epoch}}","seq":2,"t":{{db.NowMs}},"dir":1,"v":1000,"at":[0,610,1220,1830],"flags":0}"""));
        restarted.Run(1);
        Assert.IsFalse(restarted.Alarms.Single().Open);
    }
}
