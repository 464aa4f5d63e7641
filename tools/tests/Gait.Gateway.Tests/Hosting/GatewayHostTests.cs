using System.Collections.Concurrent;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Gateway.Tests.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Gateway.Tests.Hosting;

/// <summary>The firmware against a real Mosquitto with TLS and the shipped access list, on a clock that jumps over the waits.</summary>
[TestClass]
internal sealed class GatewayHostTests : IDisposable
{
    private readonly TempFolder _state = new();
    private readonly ConcurrentQueue<string> _notices = new();
    private readonly ConcurrentQueue<string> _accepted = new();

    private string Said => string.Join('\n', _notices);

    public void Dispose() => _state.Dispose();

    [TestMethod]
    public async Task WalksMeasuredWhileTheBrokerIsDeadArriveInOrderOnceItIsBack()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001", "@reader"]);
        await using GatewayHost host = Start(mosquitto.For("h001"));
        await WalkAsync(host, 60, 70);

        mosquitto.Kill();
        await WalkAsync(host, 80, 90, 100);
        await mosquitto.RestartAsync();
        await using GatewayClient subscriber = await GatewayClient.ConnectAsync("h001", mosquitto.As("@reader"), default);
        await WalkAsync(host, 110, 110, 110, 110, 110, 110, 110, 110, 110);

        Walk[] walks = await WalksAsync(subscriber, 4);
        CollectionAssert.AreEqual(new long[] { 3, 4, 5, 6 }, walks.Select(walk => walk.Seq).ToArray());
        CollectionAssert.AreEqual(new[] { 8.0, 9, 10, 11 }, walks.Select(walk => Math.Round(walk.SpeedMmS / 100.0)).ToArray());
        Assert.AreEqual(2, _notices.Count(notice => notice.StartsWith("Connected", StringComparison.Ordinal)), Said);
        Assert.AreEqual(1, _notices.Count(notice => notice.StartsWith("Cannot reach", StringComparison.Ordinal)), Said);
    }

    [TestMethod]
    [DataRow("another CA", "is not trusted")]
    [DataRow("another host", "another host name")]
    [DataRow("expired", "has expired")]
    [DataRow("another home's login", "refused")]
    public async Task ABrokerThatCannotBeUsedGetsNothingAndTheWalksAreKept(string fault, string words)
    {
        using Mosquitto wrong = await Mosquitto.StartSecuredAsync(
            ["h001", "h002"], fault == "another host" ? "other.invalid" : Mosquitto.Host, expired: fault == "expired");
        using Mosquitto right = await Mosquitto.StartSecuredAsync(["h001"]);
        Broker broker = wrong.For(fault == "another home's login" ? "h002" : "h001");
        await using (GatewayHost host = Start(fault == "another CA" ? broker with { CaFile = right.Authority.CaFile } : broker))
        {
            await WalkAsync(host, 60, 70);
        }

        Assert.IsEmpty(_accepted);
        Assert.Contains(words, Said);

        await using GatewayClient subscriber = await GatewayClient.ConnectAsync("h001", right.As("h001"), default);
        await using GatewayHost cured = Start(right.For("h001"));
        CollectionAssert.AreEqual(new long[] { 1, 2 }, (await WalksAsync(subscriber, 2)).Select(walk => walk.Seq).ToArray());
    }

    [TestMethod]
    public async Task TheAccessListLetsAHomeAnnounceItselfToHomeAssistant()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"]);
        await using GatewayHost host = Start(mosquitto.For("h001"), homeAssistant: true);

        await WalkAsync(host, 60);

        Assert.IsTrue(_accepted.Any(topic => topic.StartsWith("homeassistant/sensor/gait-h001/", StringComparison.Ordinal)), Said);
        Assert.ContainsSingle(_notices);
    }

    [TestMethod]
    public async Task ARetainedRebootRunsOnce()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001", "@operator"]);
        using IMqttClient sender = await mosquitto.As("@operator").OpenAsync();
        Assert.IsNull(await sender.TryPublishAsync("gait/v1/h001/command", GatewayCommand.Reboot.Encode(5), retain: true, default));
        await using GatewayHost host = Start(mosquitto.For("h001"));

        await Eventually.TrueAsync(() => _accepted.Count(topic => topic == "gait/v1/h001/reply") == 2, () => Said);
        await WalkAsync(host, 60);

        Assert.AreEqual(1, _notices.Count(notice => notice.Contains("restarted", StringComparison.Ordinal)), Said);
    }

    [TestMethod]
    public async Task AStateFolderServesOneHostAndOneHome()
    {
        Home home = SampleHomes.Line();
        await using (var first = new GatewayHost(home, _state.Root))
        {
            Exception refusal = Assert.ThrowsExactly<JobFailedException>(() => new GatewayHost(home, _state.Root));
            Assert.Contains("Another gait run", refusal.Message);
        }

        Home other = SampleHomes.Line("h002");
        Assert.Contains("home h001", Assert.ThrowsExactly<BadInputException>(() => new GatewayHost(other, _state.Root)).Message);
        await using var again = new GatewayHost(home, _state.Root);
    }

    [TestMethod]
    public void SomeoneElsesSettingsFileIsLeftAlone()
    {
        string file = _state.Write("settings.txt", "my notes");

        Assert.ThrowsExactly<BadInputException>(() => new GatewayHost(SampleHomes.Line(), _state.Root));
        Assert.AreEqual("my notes", File.ReadAllText(file));
    }

    private static Task WalkAsync(GatewayHost host, params double[] speedsCmS) =>
        host.PlayAsync(Simulator.Ideal(SampleHomes.Line()).Reads(Scripts.BackAndForth(speedsCmS, host.UtcMs + 20_000)))
            .WaitAsync(Eventually.TimeLimit);

    private static async Task<Walk[]> WalksAsync(GatewayClient subscriber, int count)
    {
        using var limit = new CancellationTokenSource(Eventually.TimeLimit);
        return await subscriber.WatchAsync(limit.Token)
            .Where(message => message.Name == Topics.Walk)
            .Select(message => Payloads.Walk(message.Payload))
            .DistinctBy(walk => walk.Seq)
            .Take(count)
            .ToArrayAsync();
    }

    private GatewayHost Start(Broker broker, bool homeAssistant = false)
    {
        var options = new HostOptions
        {
            Password = Mosquitto.PasswordOf(broker.User!),
            Notice = _notices.Enqueue,
            Accepted = (topic, _) => _accepted.Enqueue(topic),
        };
        var host = new GatewayHost(SampleHomes.Line() with { Broker = broker, HomeAssistant = homeAssistant }, _state.Root, options);
        host.Start();
        return host;
    }
}
