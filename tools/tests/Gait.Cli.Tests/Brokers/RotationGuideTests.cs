using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Server.Collecting;
using Gait.Testing;
using GatewayFirmware.Ports;

namespace Gait.Cli.Tests.Brokers;

/// <summary>Runs the commands of docs/broker.md against a real Mosquitto, with a walk after each.</summary>
[TestClass]
internal sealed class RotationGuideTests
{
    [TestMethod]
    public async Task ACaAndAPasswordAreRotatedWithNoWalkLost()
    {
        using Site site = await Site.StartAsync("h001 @collector @operator");
        string firstPassword = site.Passwords["h001"];
        var operatorsLogin = new Dictionary<string, string> { [BrokerConnection.PasswordVariable] = site.Passwords["@operator"] };
        await using Collector collector = await Collector.StartAsync(site.As("@collector"), new CollectorOptions(site.Folder.PathOf("gait.db")));
        int walks = 0;
        await using (GatewayHost gateway = await site.InstallAsync("h001"))
        {
            foreach (string line in GuidePage.Commands("broker.md", "Changing passwords and certificates"))
            {
                if (line == "systemctl reload mosquitto")
                {
                    await site.Mosquitto.ReloadAsync();
                }
                else
                {
                    (await site.RunAsync(line, environment: operatorsLogin)).Expect(0);
                }

                await Site.WalkAsync(gateway);
                await Eventually.TrueAsync(() => gateway.Online, () => $"the gateway after {line}\n{site.Mosquitto.Log}");
                walks++;
            }
        }

        // What the gateway was installed with is of no use any more, and its home file has been edited since.
        var stale = new BrokerConnection(site.Broker with { CaFile = site.Folder.PathOf("h001-flashed.crt") });
        Assert.AreEqual(LinkFault.CertificateUntrusted, (await stale.ProbeAsync(default))?.Fault);
        Assert.AreNotEqual(firstPassword, site.Passwords["h001"]);
        await Eventually.TrueAsync(() => collector.StoreCounts.Walks == walks, () => $"{collector.StoreCounts} of {walks}");
        await site.Mosquitto.RestartAsync();
        await Eventually.TrueAsync(() => site.Mosquitto.Log.Contains("u'@collector'") && collector.IsConnected, () => site.Mosquitto.Log);
        await using GatewayHost restarted = await site.RestartAsync("h001", firstPassword, edited: true);
        await Site.WalkAsync(restarted);

        await Eventually.TrueAsync(() => collector.StoreCounts.Walks == walks + 1, () => $"{collector.StoreCounts} of {walks + 1}");
    }

    [TestMethod]
    public async Task TheBrokerDoesNotSwitchWhileAGatewayLacksTheNewCa()
    {
        using Site site = await Site.StartAsync("h001");
        await using GatewayHost gateway = await site.InstallAsync("h001");
        string certificate = await File.ReadAllTextAsync(site.Files.ServerFile);
        (await site.RunAsync("gait broker rotate-ca begin")).Expect(0);

        Assert.Contains("h001: It has another CA file", (await site.RunAsync("gait broker rotate-ca switch")).Expect(1).Error);
        Assert.AreEqual(certificate, await File.ReadAllTextAsync(site.Files.ServerFile));

        // The home's own password opens the installer's account, and is asked for.
        GaitRun sent = (await site.RunAsync("gait configure --config h001.json", typed: site.Passwords["h001"])).Expect(0);
        Assert.AreEqual("h001: applied, with broker.ca", sent.Out.Trim());
        (await site.RunAsync("gait broker rotate-ca switch")).Expect(0);
        Assert.Contains("still shows its old certificate", (await site.RunAsync("gait broker rotate-ca finish")).Expect(1).Error);
    }

    [TestMethod]
    public async Task APasswordThatABoardWouldGarbleIsRefusedAndTheOldOneStays()
    {
        using Site site = await Site.StartAsync("h001");
        await using GatewayHost gateway = await site.InstallAsync("h001");

        GaitRun run = await site.RunAsync("gait broker password h001", environment: new() { ["GAIT_NEW_PASSWORD"] = "next \U0001F511" });

        Assert.Contains("emoji", run.Expect(2).Error);
        (await site.RunAsync("gait configure --config h001.json", typed: site.Passwords["h001"])).Expect(0);
    }

    [TestMethod]
    public async Task APasswordGivenToTheGatewayFirstWaitsForTheBroker()
    {
        using Site site = await Site.StartAsync("h001");
        await using GatewayHost gateway = await site.InstallAsync("h001");

        string typed = $"{site.Passwords["h001"]}\nnext wörd\nnext wörd\n";
        GaitRun run = (await site.RunAsync("gait configure --config h001.json --new-password", typed)).Expect(0);
        Assert.AreEqual("h001: applied", run.Out.Trim());
        Assert.DoesNotContain("wörd", run.Error);

        (await site.RunAsync("gait broker password h001 --force", environment: new() { ["GAIT_NEW_PASSWORD"] = "next wörd" })).Expect(0);
        await Eventually.TrueAsync(() => !gateway.Online, () => "the broker to cut the connection");
        await Site.WalkAsync(gateway);
        await Eventually.TrueAsync(() => gateway.Online, () => site.Mosquitto.Log);
    }
}
