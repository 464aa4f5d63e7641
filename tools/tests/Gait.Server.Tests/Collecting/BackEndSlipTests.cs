using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using Gait.Testing;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

/// <summary>Slips at the broker and the database, with the real ones.</summary>
[TestClass]
internal sealed class BackEndSlipTests
{
    [TestMethod]
    public async Task WalksThatTheAccessListDropsStayMissingUntilItIsCorrected()
    {
        using var folder = new TempFolder();
        string[] readable = ["events", "status", "health", "reply", "command"];
        string acl =
            folder.Write("acl", $"pattern write gait/#\n{string.Concat(readable.Select(name => $"pattern read gait/v1/+/{name}\n"))}");
        using LiveSite site = await LiveSite.StartAsync(brokerSettings: $"acl_file {acl}");
        await using GatewayHost gateway = await site.StartGatewayAsync();
        await using (await site.CollectAsync())
        {
            await site.WalkAsync(gateway, 50, 60);
            await Eventually.TrueAsync(() => site.Db.Count("streams WHERE stream = 'walk' AND answers > 0") == 1, () => site.Said);
        }

        // A quarter of an hour of resends that the gateway serves in vain.
        site.Db.NowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        for (int minute = 0; minute < 15; minute++)
        {
            site.Db.Look(60_000).ForEach(request => site.Db.Receive(Reply(request.Id, "\"ok\":true,\"from\":1,\"to\":2")));
        }

        Assert.AreEqual(new StreamLoss(0, Missing: 2, Lost: 0), site.Status()!.Walks);
        File.WriteAllText(acl, "pattern readwrite gait/#\n");
        await site.Mosquitto.RestartAsync();
        await using Collector collector = await site.CollectAsync();
        await site.WalkAsync(gateway, 70);
        await site.StoredAsync("50 60 70");
    }

    [TestMethod]
    [DataRow(null)]
    [DataRow("fleet")]
    public async Task AGatewayThatDiedBehindAFullQueueIsShownOfflineWithItsWalksMissing(string? group)
    {
        using LiveSite site = await LiveSite.StartAsync(brokerSettings: "max_queued_messages 1\nmax_inflight_messages 1");
        await using (GatewayHost gateway = await site.StartGatewayAsync())
        {
            await using (await site.CollectAsync(group))
            {
                await Eventually.TrueAsync(() => site.Status()?.Version is not null, () => site.Said);
            }

            await site.WalkAsync(gateway, 50, 60, 70, 80);
        }

        await using Collector collector = await site.CollectAsync(group);

        await Eventually.TrueAsync(
            () => site.Status() is { State: GatewayState.Offline, Walks.Missing: > 0 } status
                && status.Walks.Missing + site.Db.Walks().Count == 4,
            () => $"{site.Status()}");
    }

    [TestMethod]
    public async Task OneHomesLockedRowHoldsUpNoOtherAndLosesNothing()
    {
        using LiveSite site = await LiveSite.StartAsync(Engine.Postgres);
        await using Collector collector = await site.CollectAsync();
        using Publisher gateways = await Publisher.ConnectAsync(site.Connection.Broker);
        await gateways.SendAsync(Walk(1, v: 500));
        await site.StoredAsync("50");

        site.Db.Database.Session.Execute($"BEGIN; SELECT * FROM streams WHERE home = '{Wire.Home}' FOR UPDATE");
        await gateways.SendAsync(Walk(2, v: 600), Walk(1, "h002", v: 700), Walk(3, v: 800), Walk(1, "h003", v: 900));
        await site.StoredAsync("70", "h002");
        await site.StoredAsync("90", "h003");
        await site.SaidAsync($"holds a lock on rows of {Wire.Home}.");
        await site.FoundAsync("rows locked: 2 message(s)");

        site.Db.Database.Session.Execute("ROLLBACK");
        await site.StoredAsync("50 60 80");
        await site.SaidAsync("has gone");
        Assert.IsEmpty(site.Status()!.Findings);
    }

    [TestMethod]
    [DataRow("moved over it")]
    [DataRow("copied over it")]
    [DataRow("deleted first")]
    public async Task ASqliteFileThatIsReplacedByABackupIsNoticedAndFilledAgain(string how)
    {
        using LiveSite site = await LiveSite.StartAsync();
        string backup = site.Db.Folder.PathOf("backup.db");
        await using Collector collector = await site.CollectAsync();
        await using GatewayHost gateway = await site.StartGatewayAsync();
        await site.WalkAsync(gateway, 50);
        await site.StoredAsync("50");
        site.Read(database => database.Session.Execute("VACUUM INTO $1", backup));
        Database.Open(backup, create: true).Dispose();
        await site.WalkAsync(gateway, 60);
        await site.StoredAsync("50 60");
        await Eventually.TrueAsync(
            () => site.Read(database => database.Session.Number("SELECT count(*) FROM streams WHERE look_ms IS NULL")) == 2
                && site.Read(database => database.Session.Number("SELECT count(*) FROM checks")) == 0
                && new FileInfo($"{site.Db.Db}-wal").Length == 0,
            () => "the collector at rest");

        if (how == "deleted first")
        {
            Array.ForEach(Directory.GetFiles(site.Db.Folder.Root, "gait.db*"), File.Delete);
            await site.SaidAsync("There is no database");
            Assert.IsFalse(collector.DatabaseAnswers);
        }

        // Another process copies, since closing the file in this one would drop the collector's locks on it.
        using (var replacing = new ChildProcess(Programs.Find(how == "copied over it" ? "cp" : "mv", "coreutils"), [backup, site.Db.Db]))
        {
            Assert.AreEqual(0, await replacing.ExitCodeAsync());
        }

        await site.SaidAsync("replaced or restored");
        await site.WalkAsync(gateway, 70);
        await site.StoredAsync("50 60 70");
        Assert.AreEqual("ok", site.Read(database => database.Session.Read<string>("PRAGMA integrity_check").Single()));
    }

    [TestMethod]
    public async Task AnAccountThatReceivesNothingIsWarnedOfAndGoesOnSinceItMayBeAReaders()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        // A broker with an access list grants any subscription, and then passes on only what the list allows.
        string accessList = db.Folder.Write("acl", "pattern readwrite gait/v1/%u/#\n");
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync($"acl_file {accessList}");
        Broker broker = BrokerUrl.Parse(mosquitto.Url) with { User = "collector" };
        var log = new ListLog<Collector>([]);

        await using Collector collector = await Collector.StartAsync(
            new BrokerConnection(broker, Mosquitto.PasswordOf("collector")), new CollectorOptions(db.Db) { Log = log });

        Assert.Contains("--user @collector", log.Text);
        Assert.IsTrue(collector.IsConnected);
    }

    [TestMethod]
    public async Task ANewSqliteFileIsItsOwnersAlone()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Walk(1));

        if (OperatingSystem.IsWindows())
        {
            Assert.Inconclusive("Windows has no file modes; a file takes its folder's rights.");
            return;
        }

        string[] files = Directory.GetFiles(db.Folder.Root);
        Assert.HasCount(3, files);
        foreach (string file in files)
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file), file);
        }
    }
}
