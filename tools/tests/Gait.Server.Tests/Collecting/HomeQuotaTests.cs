using System.Text;
using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;
using Gait.Data.Tests.Support;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Server.Collecting;
using Gait.Server.Tests.Serving;
using Gait.Testing;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class HomeQuotaTests
{
    [TestMethod]
    [BothEngines]
    public async Task AMessageAtALimitIsStoredAndOnePastItIsSetAside(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        db.Receive(Alerts(100), Events(1, events: Firings(400, _ => "hall")));
        Assert.IsEmpty(OverLimitTable.All(db.Database.Session));
        db.Receive(
            Alerts(101), Events(2, events: Firings(401, _ => "hall")), Ages(501), On("walk", new string(' ', 65_537)), Walk(1, "h002"));

        OverLimit over = OverLimitTable.All(db.Database.Session).Single();
        Assert.AreEqual((Wire.Home, 4L), (over.Home, over.Messages));
        Assert.AreEqual((1L, 4L, 1), (db.Count("batches"), db.Count("rejected"), db.Walks("h002").Count));
        Assert.HasCount(100, StoredHealth(db).Alerts);
        Assert.HasCount(1, db.Warnings.Where(warning => warning.Contains("sends more than")));
        Assert.IsEmpty(db.Chase(), "A resend would only bring the batch again.");
    }

    [TestMethod]
    [BothEngines]
    public async Task AHomeWithTooManySensorNamesKeepsItsKnownSensorsAndCanStartAfresh(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Events(1));

        db.Receive(Enumerable.Range(2, 60).Select(seq => Events(seq, events: Firings(249, n => $"s{seq}-{n}"))));
        StoreCounts later = db.Receive(Events(62), Events(63, events: Firings(1, _ => "attic")));

        Assert.AreEqual(500, db.Firings().DistinctBy(firing => firing.Sensor).Count());
        Assert.AreEqual((1, 1), (later.Batches, later.SetAside));
        SetAsideAdmin.Drop(db.Database.Session, Wire.Home, epoch: null);
        Assert.IsEmpty(OverLimitTable.All(db.Database.Session));
        Assert.AreEqual(1, db.Receive(Events(64, events: Firings(1, _ => "attic"))).Batches);
    }

    [TestMethod]
    [BothEngines]
    public async Task PastItsSetAsideBytesAHomeLosesNoWalk(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Enumerable.Range(0, 40).Select(Junk));
        db.Receive(Enumerable.Range(0, 200).Select(n => On("walk", $"{n}")));
        long kept = db.Count("rejected");
        QuarantineTable.Add(
            db.Database.Session, new Quarantine(new StreamKey(Wire.Home, StreamKey.Walks, "000000b2"), Quarantine.SecondGateway, T0));

        db.Receive(Walk(1, v: 9000), Walk(2), Walk(1, epoch: "000000b2"), On("walk", "junk", "h002"));

        Assert.IsInRange(
            HomeQuota.SetAsideBytes - 300, HomeQuota.SetAsideBytes, RejectedTable.CountedBytes(db.Database.Session, Wire.Home));
        Assert.AreEqual(kept + 2, db.Count("rejected"), "The second gateway's walk, and the other home's message.");
        Assert.AreEqual(new SeqRange(1, 1), db.Chase().Single().Range, "The walk that could not be kept is asked for again.");
    }

    [TestMethod]
    public async Task ThousandsOfAlertsMakeOneAlarmThatNamesTheLimit()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        db.Receive(Status("online"), Health());
        service.Step();

        for (int minute = 0; minute < 20; minute++)
        {
            db.Receive(Alerts(3000 + minute));
            service.Step(60_000);
        }

        Assert.Contains("the limit is 100.", db.Texts("SELECT summary FROM alarms").Single());
    }

    [TestMethod]
    public async Task FreeTextIsTakenOutOfAReportAndTheHomesOwnNamesStay()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        const string Lure = "see lure.example";
        (string, string) Report(long t) => Health(t: t, more: $$$$"""
            ,"version":"{{{{Lure}}}}","sensors":{"{{{{Lure}}}}":9,"front door":5},
            "update":{"version":"0.4.0","phase":"settled","next":"{{{{Lure}}}}",
                      "rolledBack":{"version":"{{{{Lure}}}}","why":"{{{{Lure}}}}"}},
            "alerts":[{"name":"{{{{Lure}}}}"},{"name":"low-battery","sensor":"{{{{Lure}}}}"},{"name":"low-battery","sensor":"Küche"},
                      {"name":"low-battery","sensor":"front door"}]
            """);
        IEnumerable<string?> Named() => StoredHealth(db).Alerts.Select(alert => alert.Sensor).Where(name => name is [not '~', ..]);

        db.Receive(Report(T0));
        Assert.DoesNotContain("lure", db.Texts("SELECT payload FROM health").Single());
        Assert.AreSequenceEqual(["Küche"], Named());

        db.Database.StoreHome(HomeFile.Parse("""{"home":"h001","sensors":[{"id":"front door"}]}""", "home.json"));
        db.Receive(Report(db.NowMs += 1000));
        Assert.AreSequenceEqual(["front door"], Named());
        Health stored = StoredHealth(db);
        Assert.AreEqual((4, 5, "0.4.0"), (stored.Alerts.Count, stored.SensorAgesS["front door"], stored.Update!.Version));

        db.Receive(Health(t: db.NowMs += 1000, more: ""","sensors":{"phone_555_0100":9000000}"""));
        Assert.StartsWith("~", db.Status().SilentSensors.Single());
    }

    [TestMethod]
    [DataRow("\\ud800", 1)]
    [DataRow("<", 60_000)]
    public async Task AReportThatCannotBeRewrittenStopsNeitherTheCollectorNorTheStatus(string text, int times)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Database.Session.Execute("INSERT INTO home_files VALUES ($1, 'damaged', 0)", Wire.Home);

        db.Receive(Walk(1), Health(more: $$""","version":"a lure","more":"{{string.Concat(Enumerable.Repeat(text, times))}}" """));

        Assert.IsNull(db.Status().Version);
        Assert.HasCount(1, db.Walks());
    }

    [TestMethod]
    public async Task AQueueLargerThanTheHeapIsWorkedOffWhileAnotherHomeIsStored()
    {
        using LiveSite site = await LiveSite.StartAsync();
        string[] collect = ["collect", "--broker", site.Mosquitto.Url, "--db", site.Db.Db];
        using var gait = ChildProcess.Gait(collect, new() { ["DOTNET_GCHeapHardLimit"] = "0x10000000" });
        await gait.WaitForAsync("Collecting from");
        using Publisher homes = await Publisher.ConnectAsync(site.Connection.Broker);

        // While the database is locked, nothing leaves the collector's memory.
        site.Db.Database.Session.Execute("BEGIN IMMEDIATE");
        string huge = new('x', 1_000_000);
        await homes.SendAsync([.. Enumerable.Range(0, 2000).Select(Junk), .. Enumerable.Repeat(On("events", huge), 200)]);
        await homes.SendAsync(On("events", string.Concat(Enumerable.Repeat(huge, 8))), Alerts(3000), Walk(1, "h002"));
        site.Db.Database.Session.Execute("COMMIT");

        await Eventually.TrueAsync(() => site.Db.Walks("h002").Count == 1, gait.ToString);
        Assert.AreEqual(0, await gait.TerminateAsync(), gait.ToString());
        Assert.IsLessThanOrEqualTo(
            HomeQuota.SetAsideBytes, site.Db.Database.Session.Number("SELECT sum(length(payload)) FROM rejected") ?? 0);
        Assert.AreEqual(1, gait.Error.AsSpan().Count("sends more than"));
    }

    private static (string, string) Junk(int n) => On("walk", $"{n}".PadRight(60_000, 'x'));

    private static (string, string) Alerts(int count) =>
        Health(more: $",\"alerts\":[{string.Join(',', Enumerable.Range(0, count).Select(n => $$"""{"name":"a{{n}}"}"""))}]");

    private static (string, string) Ages(int count) =>
        Health(more: $",\"sensors\":{{{string.Join(',', Enumerable.Range(0, count).Select(n => $"\"s{n}\":1"))}}}");

    private static string Firings(int count, Func<int, string> name) =>
        $"[{string.Join(',', Enumerable.Range(0, count).Select(n => $"[{n},\"{name(n)}\",1]"))}]";

    private static Health StoredHealth(TestDatabase db) =>
        Payloads.Health(Encoding.UTF8.GetBytes(db.Texts("SELECT payload FROM health").Single()));
}
