using System.Collections.Concurrent;
using Gait.Data.Storage;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Simulation.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Cli.Tests.Gateways;

/// <summary>gait configure and gait reboot, against the firmware on a real broker.</summary>
[TestClass]
internal sealed class RemoteTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _notices = new();
    private readonly ConcurrentQueue<int> _speedsMmS = new();
    private readonly Dictionary<string, string> _environment = [];

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task AnOperatorRebootsAHomeAndAnotherHomeCannot()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001", "h002", "@operator"]);
        Home home = At(new Broker(Mosquitto.Host, mosquitto.Port, Tls: true) { CaFile = mosquitto.Authority.CaFile });
        await using GatewayHost host = await StartAsync(home, Mosquitto.PasswordOf("h001"));

        _environment[BrokerConnection.PasswordVariable] = Mosquitto.PasswordOf("h002");
        GaitRun denied = (await GaitAsync("reboot", home, "--user", "h002")).Expect(1);
        Assert.Contains("refused the login as h002", denied.Error);
        _environment[BrokerConnection.PasswordVariable] = Mosquitto.PasswordOf("@operator");
        Assert.StartsWith("h001: ", (await GaitAsync("reboot", home, "--user", "@operator")).Expect(0).Out);

        await Eventually.TrueAsync(() => _notices.Count == 3, () => string.Join('\n', _notices));
        Assert.AreEqual("The gateway has restarted.", _notices.ElementAt(1));
    }

    [TestMethod]
    public async Task NewPositionsChangeTheSpeedAndOutliveARestart()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = At(broker.Broker);
        await using (GatewayHost host = await StartAsync(home))
        {
            await WalkAsync(host);
            Home longer = home with { Line = home.Line! with { PositionsCm = [0, 122, 244, 366] } };
            using var database = Database.Open(_folder.PathOf("gait.db"), create: true);
            Assert.AreEqual("h001: applied", (await GaitAsync("configure", longer, "--db", _folder.PathOf("gait.db"))).Expect(0).Out.Trim());
            Assert.AreEqual(HomeFile.ToJson(longer), HomeFile.ToJson(database.FindHome("h001")!));
        }

        await using GatewayHost restarted = await StartAsync(home);
        await WalkAsync(restarted);

        Assert.AreEqual("500 1000", string.Join(' ', _speedsMmS));
    }

    [TestMethod]
    public async Task AGatewayThatMovesAnswersOnItsNewBroker()
    {
        await using EmbeddedBroker old = await EmbeddedBroker.StartAsync();
        await using EmbeddedBroker next = await EmbeddedBroker.StartAsync(mayLogIn: (_, password) => password == "new secret");
        await using GatewayHost host = await StartAsync(At(old.Broker));
        _environment["GAIT_NEW_PASSWORD"] = "new secret";

        GaitRun run = await GaitAsync("configure", At(next.Broker), "--broker", BrokerUrl.Format(old.Broker), "--new-password");

        Assert.AreEqual("h001: applied", run.Expect(0).Out.Trim());
        Assert.DoesNotContain("new secret", run.Error);
    }

    [TestMethod]
    public async Task AGatewayMovesToABrokerThatDoesNotLetItWriteItsOwnConfig()
    {
        string accessList = _folder.Write("acl", "user @operator\ntopic readwrite #\npattern read gait/v1/%u/#\n"
            + string.Concat("status health reply walk events".Split(' ').Select(name => $"pattern write gait/v1/%u/{name}\n")));
        await using EmbeddedBroker old = await EmbeddedBroker.StartAsync();
        using Mosquitto next = await Mosquitto.StartOpenAsync($"acl_file {accessList}");
        await using GatewayHost host = await StartAsync(At(old.Broker));

        GaitRun run = await GaitAsync(
            "configure", At(BrokerUrl.Parse(next.Url)), "--broker", BrokerUrl.Format(old.Broker), "--user", "@operator", "--timeout", "30");

        Assert.AreEqual("h001: applied", run.Expect(0).Out.Trim());
    }

    [TestMethod]
    public async Task SettingsThatLoseTheBrokerAreRolledBackAndReported()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        await using GatewayHost host = await StartAsync(At(broker.Broker));

        Home astray = At(broker.Broker with { Port = FreePort.Next() });
        using var database = Database.Open(_folder.PathOf("gait.db"), create: true);
        Task<GaitRun> configuring =
            GaitAsync("configure", astray, "--broker", BrokerUrl.Format(broker.Broker), "--db", _folder.PathOf("gait.db"));
        await Eventually.TrueAsync(() => _notices.Count > 1, () => "the trial to begin");
        await WalkAsync(host, afterMs: 360_000);

        Assert.Contains("rolled back", (await configuring).Expect(1).Error);
        Assert.AreEqual(500, _speedsMmS.Single());
        Assert.IsNull(database.FindHome("h001"));
    }

    [TestMethod]
    public async Task SilenceIsExplainedByTheLastStatus()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = At(broker.Broker);
        await using GatewayClient watcher = await GatewayClient.ConnectAsync(home, null, default);

        Assert.Contains("no status", (await GaitAsync("reboot", home, "--timeout", "1")).Expect(1).Error);
        await (await StartAsync(home)).DisposeAsync();
        await Eventually.TrueAsync(() => watcher.Status is { Online: false }, () => "the will");
        Assert.Contains("is offline", (await GaitAsync("reboot", home, "--timeout", "1")).Expect(1).Error);
    }

    [TestMethod]
    public async Task ARefusalWithoutAnIdExplainsTheSilence()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        await using GatewayClient client = await GatewayClient.ConnectAsync(At(broker.Broker), null, default);
        using IMqttClient board = new MqttClientFactory().CreateMqttClient();
        await board.ConnectAsync(new BrokerConnection(broker.Broker).Options("board").Build());
        await board.PublishStringAsync("gait/v1/h001/status", """{"state":"online"}""");
        await board.PublishStringAsync("gait/v1/h001/reply", """{"id":null,"ok":false,"detail":"too large"}""");
        await client.WatchAsync(default).Take(2).CountAsync().AsTask().WaitAsync(Eventually.TimeLimit);

        var failure = await Assert.ThrowsExactlyAsync<JobFailedException>(() => client.ConfigureAsync([], TimeSpan.FromSeconds(2), null, default));

        Assert.Contains("too large", failure.Message);
    }

    [TestMethod]
    public async Task FirmwareBelowTheLowestVersionIsNamedWhateverItsRefusalSays()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        using IMqttClient board = new MqttClientFactory().CreateMqttClient();
        board.ApplicationMessageReceivedAsync += order => board.PublishStringAsync(
            "gait/v1/h001/reply", $$"""{"id":{{order.ApplicationMessage.ConvertPayloadToString().Split('\n')[0][3..]}},"ok":false}""");
        await board.ConnectAsync(new BrokerConnection(broker.Broker).Options("board").Build());
        await board.SubscribeAsync("gait/v1/h001/config");
        await board.PublishStringAsync("gait/v1/h001/status", """{"state":"online","version":"0.1.0"}""", retain: true);

        Assert.Contains("runs firmware 0.1.0", (await GaitAsync("configure", At(broker.Broker))).Expect(1).Error);
    }

    private static Home At(Broker broker) => SampleHomes.Line() with { Broker = broker };

    private static Task WalkAsync(GatewayHost host, int afterMs = 20_000) =>
        host.PlayAsync(Simulator.Ideal(SampleHomes.Line()).Reads([new Pass(host.UtcMs + afterMs, 50)])).WaitAsync(Eventually.TimeLimit);

    private Task<GaitRun> GaitAsync(string command, Home home, params string[] options)
    {
        HomeFile.Save(home, _folder.PathOf("home.json"));
        return GaitRun.OfAsync([command, "--config", _folder.PathOf("home.json"), .. options], input: null, _environment);
    }

    private async Task<GatewayHost> StartAsync(Home home, string? password = null)
    {
        void Accepted(string topic, byte[] payload)
        {
            if (topic == Topics.Of(home.Name, Topics.Walk))
            {
                _speedsMmS.Enqueue(Payloads.Walk(payload).SpeedMmS);
            }
        }

        var options = new HostOptions { Password = password, Notice = _notices.Enqueue, Accepted = Accepted };
        var host = new GatewayHost(home, _folder.PathOf("state"), options);
        host.Start();
        await Eventually.TrueAsync(() => host.Online && !_notices.IsEmpty, () => string.Join('\n', _notices));
        return host;
    }
}
