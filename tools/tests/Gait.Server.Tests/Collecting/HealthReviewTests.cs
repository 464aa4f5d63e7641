using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Records;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

/// <summary>What the collector finds by holding a gateway's messages against its health reports.</summary>
[TestClass]
internal sealed class HealthReviewTests
{
    private const long MinuteMs = 60_000;
    private const long DayMs = 1440 * MinuteMs;
    private const string Other = "000000b2";

    [TestMethod]
    [BothEngines]
    public async Task WalksFromBeforeTheClockWasCorrectedAreFlagged(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        db.Receive(At(1, T0 - (3 * DayMs)), At(3, T0 - MinuteMs), Report(T0, boot: 1, uptimeS: 600, next: 4));
        db.Receive(At(2, T0 - (3 * DayMs) + MinuteMs));

        Assert.AreEqual("1:8 2:8 3:0", Flags(db));
    }

    [TestMethod]
    [BothEngines]
    public async Task AClockThatStaysBehindIsToldFromAQueue(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Report(T0 - DayMs, 2, 0, 1), At(1, T0 - DayMs), Report(T0 - DayMs + (10 * MinuteMs), 2, 600, 2));
        Assert.AreEqual("1:0", Flags(db));

        Assert.Contains("\"cmd\":\"health\"", System.Text.Encoding.UTF8.GetString(db.Look(20_000).Single().Payload));
        db.Receive(Report(T0 - DayMs + (10 * MinuteMs) + 20_000, 2, 620, 2), At(2, T0 - DayMs + (11 * MinuteMs)));

        Assert.AreEqual("1:8 2:8", Flags(db));
        Assert.AreEqual("clock 24 h behind", db.Status().Findings.Single().Text);
        db.Receive(Report(db.NowMs, 2, 630, 3));
        db.Receive(At(3, db.NowMs));
        Assert.AreEqual("1:8 2:8 3:0", Flags(db));
        Assert.IsEmpty(db.Status().Findings);
    }

    [TestMethod]
    [BothEngines]
    public async Task ATimeInTheFutureStaysOutOfTheHistoryEvenOnceItHasCome(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        db.Receive(At(1, T0), At(2, T0 + (3 * DayMs)), Events(1, T0 + (3 * DayMs)), At(3, T0 + (36_500 * DayMs)));

        HomeHistory history = db.Database.ReadHistory(new(Home, []));
        Assert.AreEqual((1L, 0, 2), (history.Walks.Single().Seq, history.Firings.Count, db.Database.CountUndatedWalks(Home)));
        Assert.AreEqual("2 walk(s) dated in the future", db.Status().Findings.Single().Text);

        db.Receive(At(2, T0 + 1000, flags: 8));
        Assert.AreEqual("1:0 2:8 3:136", Flags(db));
    }

    [TestMethod]
    [BothEngines]
    public async Task AnImportMayRunOnPastTodayButNotLeapThere(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        int[] days = [-1, 5, 20, 3650];

        db.Database.AddWalks(Home, days.Select(day => new Walk(Epoch, day + 2, nowMs + (day * DayMs), 1, 600, [], WalkFlag.None)));

        Assert.HasCount(3, db.Database.ReadHistory(new(Home, [])).Walks);
        Assert.AreEqual(1, db.Database.CountUndatedWalks(Home));
    }

    [TestMethod]
    [BothEngines]
    public async Task ACollectorWhoseOwnClockWasWrongGoesOnAskingAndLetsTheWalksBackIn(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.NowMs = T0 - (3650 * DayMs);
        db.Receive(At(2, T0), Report(T0, 1, 60, 3));
        db.NowMs = T0 + (3650 * DayMs);
        Assert.HasCount(1, db.Chase());

        db.NowMs = T0 + MinuteMs;
        db.Receive(Report(db.NowMs, 1, 120, 3));

        Assert.AreEqual(new SeqRange(1, 1), db.Chase().Single().Range);
        Assert.HasCount(1, db.Database.ReadHistory(new(Home, [])).Walks);
    }

    [TestMethod]
    [DataRow(Engine.Sqlite, 4_000_000_000)]
    [DataRow(Engine.Postgres, 4_000_000_000)]
    [DataRow(Engine.Sqlite, 9L)]
    [DataRow(Engine.Postgres, 70_000L)]
    public async Task AnAbsurdSeqHidesNoRealGap(Engine engine, long seq)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(At(1, T0), Report(T0, 1, 60, 2), At(seq, T0));
        db.Chase().ForEach(request => db.Receive(Reply(request.Id, "\"ok\":false,\"gone\":true")));
        db.Look();

        db.Receive(At(3, T0), Report(T0 + 1000, 1, 61, 4));

        Assert.AreEqual(new SeqRange(2, 2), db.Chase().Single().Range);
        Assert.AreEqual(new StreamLoss(0, Missing: 1, Lost: 0), db.Status().Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task ARestoreThatNoMessageShowsIsFoundByAskingForTheLastWalk(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(At(1, T0 - 9000), At(2, T0 - 6000), At(3, T0 - 3000), Report(T0, 1, 600, 4));
        db.NowMs += 60 * MinuteMs;
        db.Receive(Report(db.NowMs, 2, 1800, 4));

        foreach (int seq in new[] { 3, 2, 1 })
        {
            Assert.Contains(new SeqRange(seq, seq), db.Chase().Select(request => request.Range));
            db.Receive(seq == 1 ? At(1, T0 - 9000) : At(seq, db.NowMs - MinuteMs, v: 700));
        }

        Assert.HasCount(5, db.Walks());
        Assert.IsEmpty(db.Look(ResendPlanner.LongestRetryMs));
    }

    [TestMethod]
    [BothEngines]
    public async Task MissingWalksWhoseSeqARestoredStateFillsAreCountedAsLost(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Report(T0 - 60_000, 1, 540, 1), At(1, T0 - 9000), Report(T0, 1, 600, 4));
        db.NowMs += 60 * MinuteMs;

        db.Receive(At(2, db.NowMs - 9000), At(3, db.NowMs - 6000), Report(db.NowMs, 2, 1800, 4));

        Assert.AreEqual(new StreamLoss(0, 0, Lost: 2), db.Status().Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task ABoardThatReplacesAnotherIsNoSecondGatewayEvenWhenAnOldReportComesLate(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(
            Report(T0 - 9000, 3, 600, 1), Report(T0 - 3000, 1, 1, 1, Other), Report(T0 - 7000, 3, 602, 1), Report(T0, 1, 4, 1, Other));

        db.Receive(At(1, T0, epoch: Other));

        Assert.HasCount(1, db.Walks());
        Assert.IsEmpty(db.Status().Problems());
    }

    [TestMethod]
    [BothEngines]
    public async Task ASecondGatewayCanBeMadeTheHomesOwn(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Report(T0 - 9000, 3, 600, 1), At(1, T0 - 8000, epoch: Other), Report(T0 - 5000, 1, 9, 2, Other), Report(T0, 3, 609, 1));
        db.Receive(At(3, T0, epoch: Other));
        db.Receive(Reply(db.Chase().Single().Id, "\"ok\":false,\"gone\":true"));
        db.Look();
        Assert.IsEmpty(db.Walks());
        Assert.AreEqual(new StreamLoss(0, Missing: 1, Lost: 0), db.Status().Walks);

        StoreCounts taken = SetAsideAdmin.Take(db.Database.Session, Home, Other, Home);
        db.Receive(At(2, T0, epoch: Other));

        Assert.AreEqual((2, 3), ((int)taken.Walks, db.Walks().Count));
        Assert.IsEmpty(db.Status().Problems());
    }

    [TestMethod]
    [BothEngines]
    public async Task TwoGatewaysOnCopiesOfOneStateAreHeld(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(At(1, T0 - 20_000), Report(T0 - 9000, 2, 600, 2), Report(T0 - 5000, 2, 1, 2), Report(T0, 2, 609, 2));

        db.Receive(At(2, T0, v: 500), At(2, T0, v: 900));

        Assert.HasCount(1, db.Walks());
        Assert.AreEqual("copied-state", db.Status().Findings.Single().Kind);
        Assert.AreEqual(2, SetAsideAdmin.Take(db.Database.Session, Home, Epoch, Home).Walks);
        Assert.HasCount(3, db.Walks());
    }

    [TestMethod]
    [BothEngines]
    public async Task TheBoardOfAnErasedHomeBringsNothingOfItToTheNext(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(At(1, T0 - 9000), Report(T0, 4, 600, 2));
        Erasure.Erase(db.Database, Home, db.NowMs);
        db.NowMs += DayMs;

        string brought = $$"""{"id":null,"ok":false,"walk":{{At(1, T0 - 9000).Item2}}}""";
        string former = $$""","former":{"epoch":"{{Epoch}}","from":1,"next":2}""";
        db.Receive(On("reply", brought, "h002"), At(1, db.NowMs - 1000, epoch: Other, home: "h002"));
        db.Receive(Health(next: 2, t: db.NowMs, more: former, home: "h002", epoch: Other));

        Assert.AreEqual((Other, 0L), (db.Walks("h002").Single().Epoch, db.Count("rejected")));
        Assert.IsEmpty(db.Chase());
    }

    [TestMethod]
    [BothEngines]
    public async Task WhatTheBrokerRetainsBringsNoErasedHomeBack(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Status("offline"), Report(T0, 4, 600, 1));
        Erasure.Erase(db.Database, Home, db.NowMs);

        db.Receive(retained: true, Status("offline"), Report(T0, 4, 600, 1), Status("offline", "h002"));

        Assert.AreSequenceEqual(["h002"], db.Texts("SELECT home FROM homes"));
    }

    [TestMethod]
    [BothEngines]
    public async Task ARecordThatIsSetAsideUnreadIsNotAskedForAgain(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        db.Receive(Walk(1, v: 9000), Walk(2));

        Assert.IsEmpty(db.Chase());
        Assert.AreEqual((default(StreamLoss), 1L), (db.Status().Walks, db.Status().SetAside));
    }

    [TestMethod]
    [BothEngines]
    public async Task AnAbsurdSeqCountsNothingAsMissingAndOutlivesNoErasure(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(At(1, T0), Report(T0, 1, 60, 2), At(4, T0), At(5000, T0));
        Assert.AreEqual(new StreamLoss(0, Missing: 2, Lost: 0), db.Status().Walks);

        Erasure.Erase(db.Database, Home, db.NowMs);
        db.Receive(At(4, T0), At(5, T0 + MinuteMs, flags: 8));

        Assert.AreEqual("5:8", Flags(db));
    }

    [TestMethod]
    [BothEngines]
    public async Task WalksOfASecondGatewayWithAWrongClockAreFlaggedInTheHomeThatTakesThem(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Report(T0 - 9000, 3, 600, 1), Report(T0 - 5000, 1, 9, 1, Other), Report(T0, 3, 609, 1),
            Report(T0, 1, 1, 1, "000000c3", "h002"));
        db.Receive(At(1, T0 - DayMs, epoch: Other), Report(T0 - DayMs, 1, 20, 2, Other));

        SetAsideAdmin.Take(db.Database.Session, Home, Other, "h002");

        Assert.AreEqual(WalkFlag.ClockNotSynced, db.Walks("h002").Single().Flags);
    }

    [TestMethod]
    [BothEngines]
    public async Task AGatewayReplacedAfterASilenceIsShownForAWeek(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Report(T0, 3, 600, 1));
        db.NowMs += 3 * DayMs;

        db.Receive(At(1, db.NowMs, epoch: Other), Report(db.NowMs, 1, 60, 2, Other));
        Assert.AreEqual("walks may be missing: gateway replaced after 3 days unheard", db.Status().Findings.Single().Text);

        db.NowMs += 8 * DayMs;
        db.Receive(Report(db.NowMs, 2, 60, 2, Other));
        Assert.IsEmpty(db.Status().Findings);
    }

    private static (string, string) At(long seq, long t, int v = 1000, int flags = 0, string epoch = Epoch, string home = Home) =>
        On("walk", $$"""{"epoch":"{{epoch}}","seq":{{seq}},"t":{{t}},"dir":1,"v":{{v}},"at":[0,610,1220,1830],"flags":{{flags}}}""", home);

    private static (string, string) Report(long t, int boot, int uptimeS, int next, string epoch = Epoch, string home = Home) =>
        Health(next, t: t, more: $",\"boot\":{boot},\"uptimeS\":{uptimeS}", home: home, epoch: epoch);

    private static string Flags(TestDatabase db) =>
        string.Join(' ', db.Walks().OrderBy(walk => walk.Seq).Select(walk => $"{walk.Seq}:{(int)walk.Flags}"));
}
