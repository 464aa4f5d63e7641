using System.Diagnostics;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Gateways;

/// <summary>gait run as its own process, in real time, on a pseudo-terminal.</summary>
[TestClass]
internal sealed class RunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Config => _folder.PathOf("home.json");

    private string State => _folder.PathOf("state");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task AWalkOutlivesADeadBrokerAndSigkill()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"]);
        using var port = new PseudoTerminal();
        using var portAfter = new PseudoTerminal();
        Home home = Save(new Broker(Mosquitto.Host, mosquitto.Port, Tls: true) { CaFile = mosquitto.Authority.CaFile });
        var environment = new Dictionary<string, string> { [BrokerConnection.PasswordVariable] = Mosquitto.PasswordOf("h001") };
        string capture = _folder.PathOf("capture.txt");

        using (var killed = ChildProcess.Gait([.. Run(port.Device), "--capture", capture], environment))
        {
            await killed.WaitForAsync("Connected to mqtts://");
            Assert.Contains("Another gait run", (await GaitRun.OfAsync(Run(portAfter.Device))).Expect(1).Error);
            mosquitto.Kill();
            await killed.WaitForAsync("Walks are kept");
            await WalkAsync(port, direction: 1);
            await Eventually.TrueAsync(() => new DirectoryInfo(State).GetFiles("gg-w*").Any(file => file.Length > 0), killed.ToString);
            killed.Kill();
        }

        await mosquitto.RestartAsync();
        await using GatewayClient subscriber = await GatewayClient.ConnectAsync(home, Mosquitto.PasswordOf("h001"), default);
        using var gait = ChildProcess.Gait([.. Run(portAfter.Device), "--capture", capture], environment);
        await gait.WaitForAsync("\"seq\":1,");
        await WalkAsync(portAfter, direction: -1);
        await gait.WaitForAsync("\"seq\":2,");
        portAfter.Dispose();
        await gait.WaitForAsync("has gone");
        Assert.AreEqual(0, await gait.TerminateAsync(), gait.ToString());

        using var limit = new CancellationTokenSource(Eventually.TimeLimit);
        Walk[] walks = await subscriber.WatchAsync(limit.Token)
            .TakeWhile(message => message.Name != Topics.Status || Payloads.Status(message.Payload).Online)
            .Where(message => message.Name == Topics.Walk)
            .Select(message => Payloads.Walk(message.Payload))
            .DistinctBy(walk => walk.Seq)
            .ToArrayAsync();
        Assert.AreEqual("1:1 2:-1", string.Join(' ', walks.Select(walk => $"{walk.Seq}:{walk.Direction}")));
        Assert.AreEqual(walks[0].Epoch, walks[1].Epoch);

        // A busy machine bends the test's own timing, so the yardstick is the capture of what really arrived.
        Walk[] replayed = ReplayOutput.Walks((await GaitRun.OfAsync("replay", capture, "--config", Config)).Expect(0).Out);
        Assert.AreEqual(replayed[0].SpeedMmS, walks[0].SpeedMmS, delta: 30);
        Assert.IsFalse(Directory.GetFiles(State).Any(file => File.ReadAllText(file).Contains("secret", StringComparison.Ordinal)));
    }

    [TestMethod]
    public async Task AWalkThatTheStateFolderNeverTookFailsTheRun()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        using var port = new PseudoTerminal();
        Save(broker.Broker);
        using var gait = ChildProcess.Gait(Run(port.Device));
        await gait.WaitForAsync("Connected to");

        Directory.Move(State, _folder.PathOf("away"));
        await WalkAsync(port, direction: 1);
        await gait.WaitForAsync("flash-failing");

        Assert.AreEqual(1, await gait.TerminateAsync(), gait.ToString());
        Assert.Contains("1 walk(s) and 1 batch(es) of firings are lost", gait.ToString());
    }

    [TestMethod]
    public async Task AMistypedPortIsBadInput()
    {
        Save(new Broker(Mosquitto.Host, FreePort.Next(), Tls: false));

        Assert.Contains("no serial port", (await GaitRun.OfAsync(Run(_folder.PathOf("ttyUSB9")))).Expect(2).Error);
    }

    [TestMethod]
    public async Task AHomeWithoutABrokerIsBadInput()
    {
        Save(broker: null);

        Assert.Contains("broker.url", (await GaitRun.OfAsync(Run(_folder.PathOf("ttyUSB9")))).Expect(2).Error);
    }

    [TestMethod]
    public async Task ACaptureIsNotAddedToAnotherKindOfFile()
    {
        Home home = Save(new Broker(Mosquitto.Host, FreePort.Next(), Tls: false));

        GaitRun run = await GaitRun.OfAsync([.. Run(_folder.PathOf("ttyUSB9")), "--capture", Config]);

        Assert.Contains("not a plain-text capture", run.Expect(2).Error);
        Assert.AreEqual(home.Broker, HomeFile.Load(Config).Broker);
    }

    // On a thread of its own, which a busy thread pool cannot hold up.
    private static Task WalkAsync(PseudoTerminal port, int direction) => Task.Factory.StartNew(
        () =>
        {
            var clock = Stopwatch.StartNew();
            foreach (SerialRead read in Simulator.Ideal(SampleHomes.Line()).Reads([new Pass(0, 70, direction)]))
            {
                Thread.Sleep((int)Math.Max(read.UtcMs - clock.ElapsedMilliseconds, 0));
                port.Write(read.Bytes);
            }
        },
        TaskCreationOptions.LongRunning);

    private string[] Run(string device) => ["run", "--config", Config, "--port", device, "--state", State];

    private Home Save(Broker? broker)
    {
        Home home = SampleHomes.Line() with { Broker = broker };
        HomeFile.Save(home, Config);
        return home;
    }
}
