using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Messages;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Server.Tests.Collecting;

/// <summary>Slips at the gateway, with the real firmware, Mosquitto and collector.</summary>
[TestClass]
internal sealed class GatewaySlipTests
{
    [TestMethod]
    public async Task AStateThatIsRestoredFromABackupLosesNoWalk()
    {
        using LiveSite site = await LiveSite.StartAsync();
        await using Collector collector = await site.CollectAsync();
        string state = site.Db.Folder.PathOf("state");
        await site.VisitAsync([50]);
        Dictionary<string, byte[]> backup = Directory.GetFiles(state).ToDictionary(path => path, File.ReadAllBytes);
        await site.VisitAsync([60, 70]);

        Array.ForEach(Directory.GetFiles(state), File.Delete);
        backup.ToList().ForEach(file => File.WriteAllBytes(file.Key, file.Value));
        await site.VisitAsync([80, 90, 100]);

        await site.StoredAsync("50 60 70 80 90 100");
        Assert.AreEqual("restored", (await site.FoundAsync("seq used again from 2")).Kind);
        Assert.AreEqual((default(StreamLoss), 0L), (site.Status()!.Walks, site.Status()!.SetAside));
    }

    [TestMethod]
    public async Task ABoardThatIsGivenAnotherHomesSettingsKeepsTheOldHomesWalksApart()
    {
        using LiveSite site = await LiveSite.StartAsync();
        await using Collector collector = await site.CollectAsync();
        await site.VisitAsync([50]);
        await site.VisitAsync([60, 70], online: false);

        File.Delete(site.Db.Folder.PathOf("state/settings.txt"));
        await site.VisitAsync([80], "h002");

        await site.StoredAsync("80", "h002");
        Finding moved = await site.FoundAsync("board moved from h001: 2 walk(s)", "h002");
        string epoch = site.Db.Walks().Single().Epoch;
        Assert.Contains($"--home h002 --epoch {epoch} --as h001", moved.Advice);
        SetAsideAdmin.Take(site.Db.Database.Session, "h002", epoch, Wire.Home);
        Assert.AreEqual(("50 60 70", "80"), (site.Speeds(), site.Speeds("h002")));
    }

    [TestMethod]
    public async Task ASecondGatewayUnderOneNameIsSetAsideAndShown()
    {
        using LiveSite site = await LiveSite.StartAsync();
        await using Collector collector = await site.CollectAsync();
        await using GatewayHost first = await site.StartGatewayAsync();
        await site.WalkAsync(first, 50);
        await using GatewayHost second = await site.StartGatewayAsync("other");

        await site.WalkAsync(second, 100, 110);
        await site.WalkAsync(first, 60);

        Assert.AreEqual("second-gateway", (await site.FoundAsync("two gateways under one name: 2 walk(s)")).Kind);
        await site.StoredAsync("50 60");
    }

    [TestMethod]
    public async Task WalksThatAFullDiskCostAreCountedThoughTheGatewayCouldKeepNoCount()
    {
        using LiveSite site = await LiveSite.StartAsync();
        await using Collector collector = await site.CollectAsync();
        string state = site.Db.Folder.PathOf("state");
        GatewayHost gateway = await site.StartGatewayAsync();
        await using (gateway)
        {
            await site.WalkAsync(gateway, 50, 60);
            Directory.Move(state, $"{state}.away");
            await site.WalkAsync(gateway, 70, 80, 90);
        }

        Directory.Move($"{state}.away", state);
        await site.VisitAsync([100]);

        await site.StoredAsync("50 60 100");
        Assert.AreEqual(3, gateway.UnstoredWalks);
        await Eventually.TrueAsync(() => site.Status()!.Walks == new StreamLoss(0, 0, Lost: 3), () => $"{site.Status()!.Walks}");
    }

    [TestMethod]
    public async Task AGatewayWhoseClockCannotTellPresentIdsFromAbsurdOnesStillTakesCommands()
    {
        using LiveSite site = await LiveSite.StartAsync();
        var home = SampleHomes.Line() with { Broker = site.Connection.Broker };
        await using var gateway = new GatewayHost(home, site.Db.Folder.PathOf("state"), new HostOptions { StartUtcMs = Wire.T0 / 3 * 2 });
        gateway.Start();
        await Eventually.TrueAsync(() => gateway.Online, () => "the gateway online");
        using Publisher script = await Publisher.ConnectAsync(home.Broker!);
        await using GatewayClient client = await GatewayClient.ConnectAsync(home, password: null, default);
        using var limit = new CancellationTokenSource(Eventually.TimeLimit);
        for (int i = 0; i < 10; i++)
        {
            await script.SendAsync(Wire.On("command", $$"""{"id":{{CommandIds.Next() * 1000}},"cmd":"health"}"""));
            await client.WatchAsync(limit.Token).FirstAsync(message => message.Name == Topics.Reply);
        }

        Reply reply = await client.SendAsync(GatewayCommand.Health, Eventually.TimeLimit, default);
        Assert.IsTrue(reply.Ok, reply.Detail);
    }

    [TestMethod]
    public async Task ErasedWalksStayErasedThoughTheGatewaySendsThemAgain()
    {
        using LiveSite site = await LiveSite.StartAsync();
        await using Collector collector = await site.CollectAsync();
        await site.VisitAsync([50, 60]);
        await site.StoredAsync("50 60");
        Erasure.Erase(site.Db.Database, Wire.Home);

        // Without its state a gateway sends all that its journal holds.
        Array.ForEach(Directory.GetFiles(site.Db.Folder.PathOf("state"), "gg-s1-*"), File.Delete);
        await site.VisitAsync([70]);

        await site.StoredAsync("70");
        Assert.IsGreaterThanOrEqualTo(2, collector.StoreCounts.Repeats);
    }
}
