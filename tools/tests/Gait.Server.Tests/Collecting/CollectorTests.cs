using System.Text.Json.Nodes;
using Gait.Data.Tests.Support;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Testing;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Formatter;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class CollectorTests
{
    private readonly ListLog<Collector> _log = new([], LogLevel.Information);

    [TestMethod]
    [BothEngines]
    public async Task NothingIsAcknowledgedBeforeItsCommit(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        var connection = new BrokerConnection(BrokerUrl.Parse(mosquitto.Url));
        using Publisher gateway = await Publisher.ConnectAsync(connection.Broker);
        await using (await Collector.StartAsync(connection, Options(db)))
        {
            db.Database.Session.Execute("ALTER TABLE batches RENAME TO away");
            await gateway.SendAsync(Events(1), Walk(1));
            await SaidAsync("no message is acknowledged");
            Assert.Contains(nameof(MessageStore), _log.Text, "The failure is logged with its stack trace.");
        }

        await gateway.SendAsync(Walk(2));
        db.Database.Session.Execute("ALTER TABLE away RENAME TO batches");
        await using (Collector next = await Collector.StartAsync(connection, Options(db)))
        {
            await Eventually.TrueAsync(() => next.StoreCounts.Messages == 3, () => $"{next.StoreCounts}");
        }

        Assert.HasCount(2, db.Walks());
        Assert.HasCount(2, db.Firings());

        // A clean stop has acknowledged them, so they do not come a third time.
        await using Collector last = await Collector.StartAsync(connection, Options(db));
        await gateway.SendAsync(Walk(3));
        await Eventually.TrueAsync(() => last.StoreCounts.Walks == 1, () => $"{last.StoreCounts}");
        Assert.AreEqual(1, last.StoreCounts.Messages);
    }

    [TestMethod]
    public async Task WalksThatARestartedBrokerLostAreAskedForOverTlsWithTheShippedAccessList()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync([Wire.Home, "@collector"]);
        Broker broker = BrokerUrl.Parse(mosquitto.Url) with { CaFile = mosquitto.Authority.CaFile };
        var connection = new BrokerConnection(broker with { User = "@collector" }, Mosquitto.PasswordOf("@collector"));
        await using Collector collector = await Collector.StartAsync(connection, Options(db) with { Group = "fleet" });

        await mosquitto.RestartAsync();
        await SaidAsync("Collecting from", times: 2);
        using Publisher gateway = await Publisher.ConnectAsync(
            broker with { User = Wire.Home }, Mosquitto.PasswordOf(Wire.Home), Account.GatewayIdOf(Wire.Home));
        await gateway.SendAsync(Walk(1), Health(next: 4));

        await Eventually.TrueAsync(() => !gateway.Commands.IsEmpty, () => _log.Text);
        JsonObject command = gateway.Commands.First().AsObject();
        await gateway.SendAsync(Reply((long)command["id"]!, "\"ok\":true,\"from\":3,\"to\":3"), Walk(3));
        command.Remove("id");
        Assert.AreEqual($$"""{"cmd":"resend","stream":"walk","epoch":"{{Epoch}}","from":2,"to":3}""", command.ToJsonString());
        await SaidAsync("1 walk(s) of epoch");
        await Eventually.TrueAsync(() => collector.StoreCounts.Walks == 2, () => $"{collector.StoreCounts}");
    }

    [TestMethod]
    public async Task AMessageWhoseConnectionEndsBeforeItsCommitIsStoredAndCollectionGoesOn()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        var connection = new BrokerConnection(BrokerUrl.Parse(mosquitto.Url));
        await using Collector collector = await Collector.StartAsync(connection, Options(db));
        db.Database.Session.Execute("ALTER TABLE batches RENAME TO away");
        using Publisher before = await Publisher.ConnectAsync(connection.Broker);
        await before.SendAsync(Events(1));
        await SaidAsync("no message is acknowledged");

        await mosquitto.RestartAsync();
        await SaidAsync("Collecting from", times: 2);
        db.Database.Session.Execute("ALTER TABLE away RENAME TO batches");
        await SaidAsync("The database is back");
        using Publisher after = await Publisher.ConnectAsync(connection.Broker);
        await after.SendAsync(Events(2));

        await Eventually.TrueAsync(() => collector.StoreCounts.Batches == 2, () => $"{collector.StoreCounts}");
    }

    [TestMethod]
    public async Task AGapAmongBatchesThatCameInAFloodIsAskedForAfterIt()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        var connection = new BrokerConnection(BrokerUrl.Parse(mosquitto.Url));
        using Publisher gateway = await Publisher.ConnectAsync(connection.Broker);
        await using Collector collector = await Collector.StartAsync(connection, Options(db));
        db.Database.Session.Execute("ALTER TABLE status RENAME TO away");
        await gateway.SendAsync(Status("online"));
        await SaidAsync("no message is acknowledged");
        await gateway.SendAsync(Enumerable.Range(2, StoreLoop.Window / 6).Select(seq => Events(seq)));

        db.Database.Session.Execute("ALTER TABLE away RENAME TO status");

        await Eventually.TrueAsync(() => !gateway.Commands.IsEmpty, () => $"{collector.StoreCounts}");
        Assert.Contains($"\"stream\":\"events\",\"epoch\":\"{Epoch}\",\"from\":1,\"to\":1}}", gateway.Commands.First().ToJsonString());
    }

    [TestMethod]
    public async Task AWrongPasswordOrAnUntrustedBrokerEndsTheStart()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["@collector"]);
        Broker broker = BrokerUrl.Parse(mosquitto.Url) with { User = "@collector" };

        var untrusted = await Assert.ThrowsExactlyAsync<JobFailedException>(
            () => Collector.StartAsync(new BrokerConnection(broker, Mosquitto.PasswordOf("@collector")), Options(db)));
        var refused = await Assert.ThrowsExactlyAsync<JobFailedException>(
            () => Collector.StartAsync(new BrokerConnection(broker with { CaFile = mosquitto.Authority.CaFile }, "wrong"), Options(db)));

        Assert.Contains("not trusted", untrusted.Message);
        Assert.Contains("refused", refused.Message);
    }

    [TestMethod]
    public async Task TheEmbeddedBrokerChecksLoginsAndAcknowledgesOnlyWhatIsStored()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using var authority = new TestAuthority(db.Folder.Root);
        (string certificate, string key) = authority.Issue("server", "127.0.0.1");
        var address = new Broker("127.0.0.1", 0, Tls: true) { CertificateFile = certificate, KeyFile = key };
        Task unstored;
        Collector collector = await Collector.StartEmbeddedAsync(new EmbeddedSettings(address, "sesame"), Options(db));
        Broker broker = collector.Broker with { User = Wire.Home, CaFile = authority.CaFile };
        using Publisher gateway = await Publisher.ConnectAsync(broker, "sesame");
        await using (collector)
        {
            await Assert.ThrowsExactlyAsync<JobFailedException>(() => Publisher.ConnectAsync(broker, "wrong"));
            await gateway.SendAsync(Walk(2));
            Assert.HasCount(1, db.Walks());
            await Eventually.TrueAsync(() => !gateway.Commands.IsEmpty, () => "a resend command");

            db.Database.Session.Execute("ALTER TABLE rejected RENAME TO away");
            unstored = gateway.SendAsync(On("walk", "junk"));
            await SaidAsync("no message is acknowledged");
        }

        Assert.IsTrue(MqttErrors.IsLinkError(await Assert.ThrowsAsync<Exception>(() => unstored)));
    }

    [TestMethod]
    [DataRow(MqttProtocolVersion.V311)]
    [DataRow(MqttProtocolVersion.V500)]
    public async Task TheEmbeddedBrokerTakesAClientWithoutAnIdAsMosquittoPubIs(MqttProtocolVersion version)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var settings = new EmbeddedSettings(new Broker("127.0.0.1", 0, Tls: false), Password: null);
        await using Collector collector = await Collector.StartEmbeddedAsync(settings, Options(db));
        var connection = new BrokerConnection(collector.Broker);
        using IMqttClient client = BrokerConnection.NewClient();

        await connection.ConnectAsync(client, connection.Options("").WithProtocolVersion(version).Build(), CancellationToken.None);
        await client.PublishStringAsync(Walk(1).Topic, Walk(1).Payload);

        await Eventually.TrueAsync(() => collector.StoreCounts.Walks == 1, () => $"{collector.StoreCounts}");
    }

    private CollectorOptions Options(TestDatabase db) => new(db.Db) { GraceMs = 0, Log = _log };

    private Task SaidAsync(string text, int times = 1) =>
        Eventually.TrueAsync(() => _log.Text.AsSpan().Count(text) >= times, () => $"{text} in {_log.Text}");
}
