using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class CheckTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ABrokerThatRefusesFailsTheFirstCheck()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(mayLogIn: (_, _) => false);

        GaitRun run = await CheckAsync(SampleHomes.Line() with { Broker = broker.Broker });

        Assert.StartsWith("FAIL  broker", run.Expect(1).Out);
        Assert.DoesNotContain("pass  ", run.Out);
    }

    [TestMethod]
    public async Task RetainedMessagesOfAnUnpluggedGatewayPassNothing()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = SampleHomes.Line() with { Broker = broker.Broker };
        await (await VirtualFlat.StartAsync(home, Simulator.Ideal(home), _folder)).DisposeAsync();

        GaitRun run = await CheckAsync(home, "--timeout", "1");

        Assert.StartsWith("pass  broker", run.Expect(1).Out);
        Assert.Contains("FAIL  gateway", run.Out);
    }

    [TestMethod]
    public async Task AGatewayWithOldSettingsFailsThatCheckAlone()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = SampleHomes.Line() with { Broker = broker.Broker };
        await using VirtualFlat flat = await VirtualFlat.StartAsync(home, Simulator.Ideal(home), _folder);
        Home edited = home with { Line = home.Line! with { PositionsCm = [0, 60, 120, 180] } };

        GaitRun run = await flat.WhileListeningAsync(() => CheckAsync(edited), startMs => Scripts.BackAndForth([100, 80], startMs));

        Assert.Contains(
            "gait configure", run.Expect(1).Out.Split('\n').Single(line => line.StartsWith("FAIL", StringComparison.Ordinal)));
        Assert.MatchesRegex(@"pass  return walk +0\.80 m/s", run.Out);
    }

    private Task<GaitRun> CheckAsync(Home home, params string[] flags)
    {
        HomeFile.Save(home, _folder.PathOf("home.json"));
        return GaitRun.OfAsync(["check", "--config", _folder.PathOf("home.json"), .. flags]);
    }
}
