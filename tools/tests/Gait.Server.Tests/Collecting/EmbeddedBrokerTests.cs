using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Simulation.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class EmbeddedBrokerTests
{
    private static readonly EmbeddedSettings Defaults = new(new Broker("127.0.0.1", 0, Tls: false), Password: null);

    [TestMethod]
    public async Task UnderTheDefaultsOnlyWhoeverCanReadThePasswordFileGetsIn()
    {
        string publisher = Programs.Find("mosquitto_pub", "mosquitto-clients");
        using TestDatabase db = await TestDatabase.CreateAsync();
        await using Collector collector = await Collector.StartEmbeddedAsync(Defaults, new(db.Db));
        async Task<int> PublishAsync(params string[] login)
        {
            (string topic, string payload) = Wire.Walk(1);
            using var other = new ChildProcess(
                publisher, ["-h", "127.0.0.1", "-p", $"{collector.Broker.Port}", "-q", "1", "-t", topic, "-m", payload, .. login]);
            return await other.ExitCodeAsync();
        }

        Assert.AreNotEqual(0, await PublishAsync());
        Assert.AreNotEqual(0, await PublishAsync("-u", Wire.Home, "-P", "a guess"));
        Assert.IsEmpty(db.Walks());
        Assert.AreEqual(0, await PublishAsync("-u", "me", "-P", (await File.ReadAllTextAsync(OwnBroker.PasswordFile)).Trim()));
        using Publisher own = await Publisher.ConnectAsync(collector.Broker with { Host = "localhost" });
        await own.SendAsync(Wire.Walk(2));

        Assert.HasCount(2, db.Walks());
        if (!OperatingSystem.IsWindows())
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(OwnBroker.PasswordFile));
        }
    }

    [TestMethod]
    public async Task ThePasswordIsFoundFromAnotherProcessAndNotGivenToWhoeverTakesThePortAfterACrash()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var address = new Broker("127.0.0.1", FreePort.Next(), Tls: false) { User = Wire.Home };
        using (var gait = ChildProcess.Gait(
            ["collect", "--db", db.Db, "--embedded-broker", "--broker", $"mqtt://127.0.0.1:{address.Port}"]))
        {
            await gait.WaitForAsync("Collecting");
            Assert.IsNull(await new BrokerConnection(address).ProbeAsync(CancellationToken.None));
        }

        ConcurrentQueue<string> passwords = [];
        await using EmbeddedBroker next = await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, address.Port), (_, password) =>
        {
            passwords.Enqueue(password);
            return true;
        });
        await new BrokerConnection(address).ProbeAsync(CancellationToken.None);
        Assert.AreEqual("", passwords.Single());
    }

    [TestMethod]
    public async Task EraseFindsTheDatabasesOwnBrokerAndItsPassword()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        await using Collector collector = await Collector.StartEmbeddedAsync(Defaults, new(db.Db));
        using IMqttClient client = await ConnectAsync(new BrokerConnection(collector.Broker), "gateway");
        (string topic, string payload) = Wire.Health();
        await client.TryPublishAsync(topic, Encoding.UTF8.GetBytes(payload), retain: true, CancellationToken.None);

        Assert.Contains(
            "Cleared its retained", (await GaitRun.OfAsync("erase", "--home", Wire.Home, "--db", db.Db, "--yes")).Expect(0).Out);

        ConcurrentQueue<string> seen = [];
        client.ApplicationMessageReceivedAsync += received => Task.Run(() => seen.Enqueue(received.ApplicationMessage.Topic));
        await client.TrySubscribeAsync(["#"], CancellationToken.None);
        await client.TryPublishAsync("last", [1], retain: false, CancellationToken.None);
        await Eventually.TrueAsync(() => !seen.IsEmpty, () => "a message");
        Assert.AreEqual("last", seen.Single());
        Assert.IsEmpty(db.Database.ListHomes());
    }

    [TestMethod]
    public async Task ItLeavesLoopbackOnlyWithTlsAndLoginsForTheHomes()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var plain = new EmbeddedSettings(new Broker("0.0.0.0", 1883, Tls: false), "a shared password");
        EmbeddedSettings tls = plain with { Address = new Broker("0.0.0.0", 8883, Tls: true) { CertificateFile = "server.crt" } };

        Assert.AreEqual(
            "127.0.0.1:1883", $"{(plain with { Address = EmbeddedSettings.DefaultAddress(tls: false) }).CheckedEndPoint(db.Db)}");
        Assert.Contains("gait home login", Assert.ThrowsExactly<BadInputException>(() => tls.CheckedEndPoint(db.Db)).Message);
        await NewLoginAsync(db, "h001");
        Assert.Contains("--certificate", Assert.ThrowsExactly<BadInputException>(() => plain.CheckedEndPoint(db.Db)).Message);
        Assert.AreEqual("0.0.0.0:8883", $"{tls.CheckedEndPoint(db.Db)}");
    }

    [TestMethod]
    public async Task AHomesLoginReachesOnlyItsOwnTopicsAndEndsWhenItIsRetired()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using var authority = new TestAuthority(db.Folder.Root);
        (string certificate, string key) = authority.Issue("server", "127.0.0.1");
        (string own, string neighbours) = (await NewLoginAsync(db, Wire.Home), await NewLoginAsync(db, "next"));
        var settings = new EmbeddedSettings(new Broker("127.0.0.1", 0, Tls: true) { CertificateFile = certificate, KeyFile = key }, null);
        await using Collector collector = await Collector.StartEmbeddedAsync(settings, new(db.Db));
        Broker broker = collector.Broker with { CaFile = authority.CaFile };
        var neighbour = new BrokerConnection(broker with { User = "next" }, neighbours);
        using Publisher gateway = await Publisher.ConnectAsync(broker with { User = Wire.Home }, own, clientId: "gateway");

        foreach (string topic in (string[])[$"gait/v1/{Wire.Home}/command", Wire.Walk(2).Topic, "gait/v1/next/alarm", "other"])
        {
            using IMqttClient client = await ConnectAsync(neighbour, "gateway");
            foreach (string filter in (string[])["#", "gait/v1/+/walk", $"gait/v1/{Wire.Home}/walk", "$share/g/gait/v1/#"])
            {
                Assert.IsNotNull(await client.TrySubscribeAsync([filter], CancellationToken.None), filter);
            }

            Assert.IsNull(await client.TrySubscribeAsync(["gait/v1/next/#"], CancellationToken.None));
            Assert.IsNull(await client.TryPublishAsync("homeassistant/sensor/gait-next/speed/config", [1], true, CancellationToken.None));
            await Assert.ThrowsAsync<Exception>(
                () => client.TryPublishAsync(topic, Encoding.UTF8.GetBytes(Wire.Walk(2).Payload), retain: false, CancellationToken.None));
        }

        await gateway.SendAsync(Wire.Walk(1));
        Assert.HasCount(1, db.Walks());
        Assert.IsEmpty(gateway.Commands);
        Assert.IsNotNull(await neighbour.With(broker with { User = Wire.Home }, neighbours).ProbeAsync(CancellationToken.None));
        db.Database.RetireHome("next");
        Assert.IsNotNull(await neighbour.ProbeAsync(CancellationToken.None));
    }

    [TestMethod]
    public async Task UnderASmallHeapItOutlastsHugePacketsAndAFloodOfRetainedMessages()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var address = new Broker("127.0.0.1", FreePort.Next(), Tls: false);
        using var gait = ChildProcess.Gait(
            ["collect", "--db", db.Db, "--embedded-broker", "--broker", BrokerUrl.Format(address)],
            new() { ["DOTNET_GCHeapHardLimit"] = "0x10000000" });
        await gait.WaitForAsync("Collecting");
        var connection = new BrokerConnection(address);

        // The header of a CONNECT of 255 MB.
        using var stranger = new TcpClient(address.Host, address.Port);
        await stranger.GetStream().WriteAsync(new byte[] { 0x10, 0xFF, 0xFF, 0xFF, 0x7F });
        await gait.WaitForAsync("hung up on");
        using IMqttClient large = await ConnectAsync(connection, "large");
        await Assert.ThrowsAsync<Exception>(() => large.TryPublishAsync("large", new byte[8 << 20], retain: true, CancellationToken.None));

        using IMqttClient flood = await ConnectAsync(connection, "flood");
        foreach (int number in Enumerable.Range(0, 100))
        {
            await flood.TryPublishAsync($"gait/v1/noisy/{number}", new byte[100_000], retain: true, CancellationToken.None);
        }

        await flood.TryPublishAsync("gait/v1/calm/kept", [1], retain: true, CancellationToken.None);
        foreach (int number in Enumerable.Range(0, 3000))
        {
            await flood.TryPublishAsync($"other/{number}", new byte[100_000], retain: true, CancellationToken.None);
        }

        ConcurrentQueue<string> kept = [];
        flood.ApplicationMessageReceivedAsync += received => Task.Run(() => kept.Enqueue(received.ApplicationMessage.Topic));
        await flood.TrySubscribeAsync(["gait/v1/noisy/#"], CancellationToken.None);
        await flood.TrySubscribeAsync(["gait/v1/calm/#"], CancellationToken.None);
        await Eventually.TrueAsync(() => kept.Contains("gait/v1/calm/kept"), gait.ToString);
        Assert.HasCount(1 + (RetainedBudget.MostBytesOfAHome / 100_000), kept);
        using Publisher gateway = await Publisher.ConnectAsync(address);
        await gateway.SendAsync(Wire.Walk(1));
        Assert.HasCount(1, db.Walks());
        Assert.AreEqual(0, await gait.TerminateAsync());
    }

    private static async Task<IMqttClient> ConnectAsync(BrokerConnection connection, string clientId)
    {
        IMqttClient client = BrokerConnection.NewClient();
        await connection.ConnectAsync(client, connection.Options(clientId).Build(), CancellationToken.None);
        return client;
    }

    private static async Task<string> NewLoginAsync(TestDatabase db, string home)
    {
        db.Database.StoreHome(SampleHomes.Line(home));
        return (await GaitRun.OfAsync("home", "login", "--home", home, "--db", db.Db)).Expect(0).Out.Trim();
    }
}
