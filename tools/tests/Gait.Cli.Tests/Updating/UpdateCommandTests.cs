using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using Gait.Cli.Tests.Brokers;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Updates;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Tests.Flashing;
using Gait.Simulation.Homes;
using Gait.Testing;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Gait.Cli.Tests.Updating;

/// <summary>gait update, against the firmware and the updater on a real broker.</summary>
[TestClass]
internal sealed class UpdateCommandTests : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<LoaderBoard> _boards = [];
    private readonly ConcurrentQueue<(string Topic, string Payload)> _traffic = new();
    private EmbeddedBroker? _broker;

    private KeyFolder Keys => new(_folder.PathOf("keys"));

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_boards.Select(board => board.DisposeAsync().AsTask()));
        await (_broker?.DisposeAsync() ?? ValueTask.CompletedTask);
        _folder.Dispose();
    }

    [TestMethod]
    public async Task AHomeIsUpdatedOnceAndTheBrokerNeverSeesItsKey()
    {
        await StartAsync(homes: 1);
        DeviceImage image = SampleRelease.Write(_folder, "0.3.1");

        GaitRun run = await GaitRun.OfAsync(Arguments(image), input: "");

        Assert.AreEqual("h1: 0.3.1 has passed its trial.", run.Expect(0).Out.Trim());
        CollectionAssert.AreEqual(image.ForLoader().Code, _boards[0].Loader.Loaded);
        string secret = File.ReadAllLines(Directory.GetFiles(_folder.PathOf("keys")).Single())[2]["secret=".Length..];
        Assert.DoesNotContain(secret, string.Concat(_traffic.Select(message => message.Payload)));
        Assert.Contains("runs 0.3.1 already", (await UpdateAsync(image)).Expect(0).Out);
        Assert.Contains("not newer than 0.3.1", (await UpdateAsync(SampleRelease.Write(_folder, "0.3.0"))).Expect(1).Out);
        Assert.AreEqual(5, Pieces("h1"));
    }

    [TestMethod]
    [DataRow(false, 6)]
    [DataRow(true, 11)]
    public async Task APowerCutCostsOnePieceOrElseOneMoreTransfer(bool leavesRubbish, int pieces)
    {
        await StartAsync(homes: 1);
        _boards[0].Flash.CutLeavesRubbish = leavesRubbish;
        _boards[0].Flash.Writing = () => _boards[0].Flash.CutAtWrite = Pieces("h1") == 3 && _boards[0].Flash.CutAtWrite == 0
            ? _boards[0].Flash.Writes + 1
            : _boards[0].Flash.CutAtWrite;

        Assert.Contains("passed", (await UpdateAsync(SampleRelease.Write(_folder, "0.3.1"))).Expect(0).Out);
        Assert.AreEqual(pieces, Pieces("h1"));
    }

    [TestMethod]
    public async Task ATransferOutlastsABrokenLinkOfTheTool()
    {
        await StartAsync(homes: 1);
        _broker!.Server.InterceptingPublishAsync += message =>
        {
            message.CloseConnection = message.ApplicationMessage.Topic.EndsWith("/config", StringComparison.Ordinal) && Pieces("h1") == 3;
            return Task.CompletedTask;
        };

        Assert.Contains("passed", (await UpdateAsync(SampleRelease.Write(_folder, "0.3.1"))).Expect(0).Out);
    }

    [TestMethod]
    public async Task CodeThatTheBrokerChangesIsNotStarted()
    {
        await StartAsync(homes: 1);
        _broker!.Server.InterceptingPublishAsync += message =>
        {
            string payload = Encoding.Latin1.GetString(message.ApplicationMessage.Payload.ToArray());
            message.ApplicationMessage.PayloadSegment = Encoding.Latin1.GetBytes(payload.Replace("Esp32", "Esp33"));
            return Task.CompletedTask;
        };

        Assert.Contains("tampered", (await UpdateAsync(SampleRelease.Write(_folder, "0.3.1"))).Expect(1).Out);
        Assert.StartsWith("GatewayFirmware.Core0.3.0", Encoding.ASCII.GetString(_boards[0].Loader.Loaded));
    }

    [TestMethod]
    public async Task EachRefusalGivesItsReason()
    {
        await StartAsync(homes: 1);
        DeviceImage image = SampleRelease.Write(_folder, "0.3.1");
        string keyFile = Directory.GetFiles(_folder.PathOf("keys")).Single();

        Assert.Contains("needs mscorlib 1.18.0.0", (await UpdateAsync(SampleRelease.Write(_folder, "0.4.0", corlib: "1.18.0.0"))).Expect(1).Out);
        File.WriteAllLines(keyFile, [.. File.ReadLines(keyFile).Take(2).ToArray(), "secret=" + new string('0', 64)]);
        Assert.Contains("not authenticated with this board's key", (await UpdateAsync(image)).Expect(1).Out);
        File.Delete(keyFile);
        Assert.Contains($"There is no key {keyFile}", (await UpdateAsync(image)).Expect(1).Out);
        Assert.AreEqual(0, Pieces("h1"));
    }

    [TestMethod]
    public async Task AFleetStopsAtTheFirstRollbackAndStaysStopped()
    {
        await StartAsync(homes: 4);
        DeviceImage faulty = SampleRelease.Write(_folder, "0.3.1", loads: false);

        GaitRun run = (await UpdateAsync(faulty, "--first", "1")).Expect(1);
        GaitRun again = (await UpdateAsync(faulty, "--first", "1")).Expect(1);

        Assert.Contains("h1: 0.3.1 was rolled back, because it did not load. It runs 0.3.0.", run.Out);
        Assert.Contains("h4: was left at 0.3.0.", run.Out);
        Assert.Contains("stopped at the first rollback", again.Error);
        Assert.AreEqual("5 0 0 0", string.Join(' ', _boards.Select((_, i) => Pieces($"h{i + 1}"))));

        (await UpdateAsync(SampleRelease.Write(_folder, "0.3.1"), "--first", "1", "--retry")).Expect(0);
    }

    [TestMethod]
    public async Task AHomeThatIsSilentSinceItStartedTheImageHoldsTheOthersBackInALaterRun()
    {
        await StartAsync(homes: 2);
        DeviceImage faulty = SampleRelease.Write(_folder, "0.3.1", loads: false);
        (await UpdateAsync(faulty, "--first", "1")).Expect(1);
        await _boards[0].DisposeAsync();

        GaitRun again = (await UpdateAsync(faulty, "--first", "1", "--timeout", "4")).Expect(1);

        Assert.Contains("It has started 0.3.1, and is not known to have kept it", again.Out);
        Assert.AreEqual(0, Pieces("h2"));
    }

    [TestMethod]
    public async Task TheOthersWaitForTheFirstHomesVerdicts()
    {
        await StartAsync(homes: 3);
        DeviceImage image = SampleRelease.Write(_folder, "0.3.1");
        _boards[0].IsInhabited = false;

        GaitRun run = (await UpdateAsync(image, "--first", "1", "--wait", "0.03")).Expect(1);
        Assert.Contains("wait until the first homes have passed", run.Error);
        Assert.AreEqual(0, Pieces("h2") + Pieces("h3"));

        _boards[0].IsInhabited = true;
        Assert.HasCount(3, (await UpdateAsync(image, "--first", "1")).Expect(0).Out.Split("0.3.1")[1..]);
        Assert.AreEqual(5, Pieces("h1"));
    }

    [TestMethod]
    public async Task GatewaysThatCannotBeUpdatedSayWhyAndHoldNobodyUp()
    {
        await StartAsync(homes: 1);
        Home computer = HomeAt("computer");
        await using GatewayHost host = await Site.StartGatewayAsync(computer, _folder.PathOf("state"), password: null);
        HomeAt("first");
        using IMqttClient released = new MqttClientFactory().CreateMqttClient();
        released.ApplicationMessageReceivedAsync += order => released.PublishStringAsync(
            "gait/v1/first/reply",
            $$"""{"id":{{order.ApplicationMessage.ConvertPayloadToString().Split('\n')[0][3..]}},"ok":false,"detail":"not understood"}""");
        await released.ConnectAsync(new BrokerConnection(_broker!.Broker).Options("board").Build());
        await released.PublishStringAsync(
            "gait/v1/first/status", """{"state":"online","version":"0.1.0"}""", MqttQualityOfServiceLevel.AtLeastOnce, retain: true);
        await released.SubscribeAsync("gait/v1/first/config");

        GaitRun run = (await UpdateAsync(SampleRelease.Write(_folder, "0.3.1"), "--first", "1")).Expect(1);

        Assert.Contains("computer: The gateway refused: this gateway is gait run", run.Out);
        Assert.Contains("first: The gateway of first runs firmware 0.1.0", run.Out);
        Assert.Contains("h1: 0.3.1 has passed", run.Out);
        Assert.Contains("1 of 3", run.Error);
    }

    private async Task StartAsync(int homes)
    {
        _broker = await EmbeddedBroker.StartAsync(prepare: Record);
        DeviceImage flashed = SampleRelease.Write(_folder, "0.3.0");
        for (int i = 1; i <= homes; i++)
        {
            var setup = LoaderSetup.Of(flashed, Keys);
            Keys.Save(setup.Key);
            _boards.Add(new LoaderBoard(HomeAt($"h{i}"), setup));
        }

        await Eventually.TrueAsync(
            () => _traffic.Count(message => message.Topic.EndsWith("/health", StringComparison.Ordinal)) >= homes, () => "the boards to connect");
    }

    private void Record(MqttServer server) => server.InterceptingPublishAsync += message =>
    {
        _traffic.Enqueue((message.ApplicationMessage.Topic, Encoding.Latin1.GetString(message.ApplicationMessage.Payload.ToArray())));
        return Task.CompletedTask;
    };

    private Home HomeAt(string name)
    {
        Home home = SampleHomes.Line() with { Name = name, Broker = _broker!.Broker };
        HomeFile.Save(home, _folder.PathOf($"{name}.home"));
        return home;
    }

    private int Pieces(string home) =>
        _traffic.Count(message => message.Topic == $"gait/v1/{home}/config" && message.Payload.Contains("\"piece\"", StringComparison.Ordinal));

    private string[] Arguments(DeviceImage image) =>
        ["update", "--image", image.FullPath, "--keys", _folder.PathOf("keys"), "--config", .. Directory.GetFiles(_folder.Root, "*.home").Order()];

    private Task<GaitRun> UpdateAsync(DeviceImage image, params string[] options) => GaitRun.OfAsync([.. Arguments(image), .. options]);
}
