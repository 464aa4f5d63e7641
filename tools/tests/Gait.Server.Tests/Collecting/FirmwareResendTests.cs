using Gait.Data.Tests.Support;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class FirmwareResendTests
{
    /// <summary>No later walk shows the gap: only health does.</summary>
    [TestMethod]
    public async Task WalksThatTheBrokerAcknowledgedToNobodyAreFetchedFromTheFirmware()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        Home home = SampleHomes.Line() with { Broker = BrokerUrl.Parse(mosquitto.Url) };
        await using GatewayClient watcher = await GatewayClient.ConnectAsync(home, password: null, CancellationToken.None);
        await using var gateway = new GatewayHost(home, db.Folder.PathOf("flash"));
        gateway.Start();
        await Eventually.TrueAsync(() => gateway.Online, () => "the gateway online");
        await gateway.PlayAsync(Simulator.Ideal(home).Reads(Scripts.BackAndForth([50, 60, 70], gateway.UtcMs + 20_000)));
        using var timeLimit = new CancellationTokenSource(Eventually.TimeLimit);
        await watcher.WatchAsync(timeLimit.Token).Where(message => message.Name == Topics.Walk).Take(3).LastAsync();

        await using Collector collector =
            await Collector.StartAsync(new BrokerConnection(home.Broker!), new CollectorOptions(db.Db) { GraceMs = 0 });
        while (db.Walks().Count < 3 || db.Firings().Count < 12)
        {
            // A report sent before the broker's acknowledgements came counts those records as backlog, so ask until one does not.
            await watcher.SendAsync(GatewayCommand.Health, Eventually.TimeLimit, timeLimit.Token);
            await Task.Delay(250, timeLimit.Token);
        }

        Assert.AreSequenceEqual([50, 60, 70], db.Walks().Select(walk => (int)Math.Round(walk.SpeedMmS / 10.0)));
        Assert.AreEqual(default(StreamLoss), db.Status().Walks);
    }
}
