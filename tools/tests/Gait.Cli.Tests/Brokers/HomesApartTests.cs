using System.Collections.Concurrent;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Setup.Brokers;
using Gait.Testing;
using GatewayFirmware.Ports;
using MQTTnet;

namespace Gait.Cli.Tests.Brokers;

/// <summary>What each account can and cannot do on a real Mosquitto with the files of `gait broker init`.</summary>
[TestClass]
internal sealed class HomesApartTests
{
    private const string Accounts = "h001 h.2 @collector @operator clinic@reader";

    [TestMethod]
    public async Task OnlyACollectorJoinsAGroupAndOnlyTheServiceRaisesAlarms()
    {
        using Site site = await Site.StartAsync(Accounts);
        (string User, string Filter, bool Allowed)[] subscriptions =
        [
            ("h001", "gait/v1/h001/command", true),
            ("h001", "$share/fleet/gait/v1/+/walk", false),
            ("h001", "$share/fleet/gait/v1/h001/walk", false),
            ("h001", "gait/v1/+/walk", false),
            ("h001", "#", false),
            ("h001", $"{AccessRules.ControlTopic}/response", false),
            ("clinic@reader", "$share/fleet/gait/v1/+/walk", false),
            ("@collector", "$share/fleet/gait/v1/+/walk", true),
        ];
        foreach ((string user, string filter, bool allowed) in subscriptions)
        {
            using IMqttClient client = await site.OpenAsync(user);
            Assert.AreEqual(allowed, await client.TrySubscribeAsync([filter], default) is null, $"{user} to {filter}");
        }

        (string User, string Topic, bool Allowed)[] messages =
        [
            ("h001", "gait/v1/h001/walk", true),
            ("h001", "gait/v1/h001/alarm", false),
            ("h001", "gait/v1/h.2/walk", false),
            ("h001", AccessRules.ControlTopic, false),
            ("h.2", "homeassistant/sensor/gait-h_2/speed/config", true),
            ("h001", "homeassistant/sensor/gait-h_2/speed/config", false),
            ("@collector", "gait/v1/h001/alarm", true),
            ("@collector", "gait/v1/h001/command", true),
            ("@collector", "gait/v1/h001/config", false),
            ("@operator", "gait/v1/h001/config", true),
            ("@operator", AccessRules.ControlTopic, false),
            ("clinic@reader", "gait/v1/h001/alarm", false),
        ];
        foreach ((string user, string topic, bool allowed) in messages)
        {
            using IMqttClient client = await site.OpenAsync(user);
            Assert.AreEqual(allowed, await client.TryPublishAsync(topic, [1], retain: false, default) is null, $"{user} on {topic}");
        }
    }

    [TestMethod]
    public async Task AHomesPasswordTakesNobodysClientId()
    {
        using Site site = await Site.StartAsync(Accounts);
        site.Passwords["h001@installer"] = site.Passwords["h001"];
        using IMqttClient collector = await site.OpenAsync("@collector", "c1");
        using IMqttClient neighbour = await site.OpenAsync("h.2");

        foreach (string user in new[] { "h001", "h001@installer" })
        {
            await Assert.ThrowsAsync<JobFailedException>(() => site.OpenAsync(user, "c1"));
            await Assert.ThrowsAsync<JobFailedException>(() => site.OpenAsync(user, "gait-h.2"));
        }

        await Task.WhenAll(collector.PingAsync(), neighbour.PingAsync());
    }

    [TestMethod]
    public async Task OnlyItsGatewayReadsAConfigurationAndSubscribersReadAlarmsAlsoAfterARestart()
    {
        using Site site = await Site.StartAsync(Accounts);
        site.Passwords["h001@installer"] = site.Passwords["h001"];
        await site.Mosquitto.RestartAsync();
        (string User, string Expected)[] readers =
        [
            ("h001", "config alarm walk"), ("h001@installer", "alarm walk"), ("@operator", "alarm walk"),
            ("clinic@reader", "alarm walk"), ("@collector", "walk"),
        ];
        using IMqttClient writer = await site.OpenAsync("@operator");
        foreach ((string user, string expected) in readers)
        {
            using IMqttClient reader = await site.OpenAsync(user, user == "h001@installer" ? user : null);
            var heard = new ConcurrentQueue<string>();
            reader.ApplicationMessageReceivedAsync += received =>
            {
                heard.Enqueue(received.ApplicationMessage.Topic.Split('/')[^1]);
                return Task.CompletedTask;
            };
            Assert.IsNull(await reader.TrySubscribeAsync(["gait/v1/h001/#"], default));
            foreach (string name in new[] { "config", "alarm", "walk" })
            {
                Assert.IsNull(await writer.TryPublishAsync($"gait/v1/h001/{name}", [1], retain: false, default));
            }

            await Eventually.TrueAsync(() => heard.Contains("walk"), () => site.Mosquitto.Log);
            Assert.AreEqual(expected, string.Join(' ', heard), user);
        }
    }

    [TestMethod]
    public async Task CertificatesInTheFolderAreKeptAndAnAccountCanKeepItsPassword()
    {
        using var site = new Site();
        string folder = Directory.CreateDirectory(site.Files.Root).FullName;
        using var authority = new TestAuthority(folder);
        authority.Issue("server", Mosquitto.Host);
        string ca = await File.ReadAllTextAsync(authority.CaFile);
        (site.Passwords["h001"], site.Passwords["@collector"]) = ("one", "two");

        await site.InitAsync();
        foreach ((string user, string password) in site.Passwords)
        {
            (await site.RunAsync($"gait broker add {user}", environment: new() { ["GAIT_NEW_PASSWORD"] = password })).Expect(0);
        }

        Assert.AreEqual(ca, await File.ReadAllTextAsync(site.Files.CaFile));
        (await site.OpenAsync("h001")).Dispose();
        Assert.IsNull(await site.As("@collector").ProbeAsync(default));
        Assert.AreEqual(LinkFault.Refused, (await site.As("h001").ProbeAsync(default))?.Fault);
        GaitRun list = (await site.RunAsync("gait broker list")).Expect(0);
        Assert.AreEqual("@collector h001", list.Out.ReplaceLineEndings(" ").Trim());
        Assert.Contains("Renew it", list.Error);
    }

    [TestMethod]
    public async Task SlipsChangeNothing()
    {
        using Site site = await Site.StartAsync("h001");
        string before = await File.ReadAllTextAsync(site.Files.AccountsFile) + await File.ReadAllTextAsync(site.Files.CaFile);
        (string Line, int ExitCode, string Words)[] slips =
        [
            ("gait broker init --broker mqtts://broker.example.org", 2, "already"),
            ("gait broker add h002 h001", 2, "has an account already"),
            ("gait broker add h002 h/3", 2, "no account's name"),
            ("gait broker add +", 2, "no account's name"),
            ("gait broker remove @admin", 2, "no account's name"),
            ("gait broker remove h002", 2, "no account h002"),
            ("gait broker password h001 --timeout 1", 1, "The password is unchanged"),
            ("gait broker rotate-ca switch", 2, "no next CA"),
            ("gait broker rotate-ca finish", 2, "nothing to finish"),
        ];
        foreach ((string line, int exitCode, string words) in slips)
        {
            Assert.Contains(words, (await site.RunAsync(line)).Expect(exitCode).Error);
        }

        Assert.AreEqual(before, await File.ReadAllTextAsync(site.Files.AccountsFile) + await File.ReadAllTextAsync(site.Files.CaFile));
    }
}
