using System.Text;
using System.Text.RegularExpressions;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Cli.Tests.Brokers;

/// <summary>gait configure against a stand-in for the first release's firmware, which takes settings and nothing else.</summary>
[TestClass]
internal sealed partial class OlderGatewayTests
{
    private volatile bool _isOnTrial;

    [TestMethod]
    public async Task ANewCaIsNotCalledApplied()
    {
        using Site site = await Site.StartAsync("h001");
        using IMqttClient gateway = await AnswerAsync(site);
        string typed = site.Passwords["h001"];
        Assert.AreEqual("h001: applied", (await site.RunAsync("gait configure --config h001.json", typed)).Expect(0).Out.Trim());

        (await site.RunAsync("gait broker rotate-ca begin")).Expect(0);
        GaitRun run = (await site.RunAsync("gait configure --config h001.json", typed)).Expect(1);

        Assert.AreEqual("h001: applied, without broker.ca", run.Out.Trim());
        Assert.Contains("takes no certificates from afar", run.Error);
        Assert.Contains("takes no certificates from afar", (await site.RunAsync("gait broker rotate-ca switch")).Expect(1).Error);
        Assert.Contains("cannot hold a next password", (await site.RunAsync("gait broker password h001")).Expect(1).Error);
    }

    [TestMethod]
    public async Task APasswordThatChangesDuringItsTrialEndsWell()
    {
        using Site site = await Site.StartAsync("h001");
        using IMqttClient before = await AnswerAsync(site, takesPassword: false);
        var environment = new Dictionary<string, string>
        {
            ["GAIT_NEW_PASSWORD"] = "next",
            [BrokerConnection.PasswordVariable] = site.Passwords["h001"],
        };

        Task<GaitRun> configuring = site.RunAsync("gait configure --config h001.json --new-password", environment: environment);
        await Eventually.TrueAsync(() => _isOnTrial || configuring.IsCompleted, () => "the trial");
        (await site.RunAsync("gait broker password h001 --force", environment: environment)).Expect(0);
        site.Passwords["h001"] = "next";
        using IMqttClient after = await AnswerAsync(site);

        GaitRun run = (await configuring).Expect(0);
        Assert.AreEqual("h001: applied", run.Out.Trim());
        Assert.Contains("within 5 minutes", run.Error);
    }

    [GeneratedRegex(@"\d+")]
    private static partial Regex Id();

    private async Task<IMqttClient> AnswerAsync(Site site, bool takesPassword = true)
    {
        HomeFile.Save(SampleHomes.Line() with { Broker = site.Broker }, site.Folder.PathOf("h001.json"));
        IMqttClient gateway = await site.OpenAsync("h001");
        gateway.ApplicationMessageReceivedAsync += received =>
        {
            string text = received.ApplicationMessage.ConvertPayloadToString();
            bool understood = text.StartsWith('{') || text.Split('\n')[1] == "gait-settings=1";
            _isOnTrial = understood && !takesPassword;
            string verdict = understood ? "true,\"detail\":\"applied\"" : "false,\"detail\":\"line 1 is not gait-settings=1\"";
            byte[] reply = Encoding.UTF8.GetBytes($"{{\"id\":{Id().Match(text)},\"ok\":{verdict}}}");
            _ = _isOnTrial ? null : gateway.TryPublishAsync("gait/v1/h001/reply", reply, retain: false, default);
            return Task.CompletedTask;
        };
        Assert.IsNull(await gateway.TrySubscribeAsync(["gait/v1/h001/config", "gait/v1/h001/command"], default));
        return gateway;
    }
}
