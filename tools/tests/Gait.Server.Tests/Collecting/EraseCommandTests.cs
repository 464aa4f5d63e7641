using System.Text;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class EraseCommandTests
{
    [TestMethod]
    [DataRow("@operator")]
    [DataRow(Wire.Home)]
    public async Task TheBrokersRetainedMessagesAreClearedOrElseNamedWithTheCure(string user)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync([Wire.Home, "@operator", "@reader"]);
        Broker broker = BrokerUrl.Parse(mosquitto.Url) with { CaFile = mosquitto.Authority.CaFile };
        db.Receive(Wire.Walk(1));
        db.Database.StoreHome(new Home(Wire.Home, [new Sensor("hall")]) { Broker = broker });
        var asOperator = new BrokerConnection(broker with { User = "@operator" }, Mosquitto.PasswordOf("@operator"));
        using IMqttClient client = await asOperator.LogInAsToolAsync(Wire.Home, CancellationToken.None);
        (string, string)[] retained = [Wire.Health(), Wire.Status("offline"), Wire.Walk(1), Wire.Status("online", "h002")];
        foreach ((string topic, string payload) in retained)
        {
            Assert.IsNull(await client.TryPublishAsync(topic, Encoding.UTF8.GetBytes(payload), retain: true, CancellationToken.None));
        }

        async Task<string> EraseAsync(string who, params string[] more) => (await GaitRun.OfAsync(
            ["erase", "--home", Wire.Home, "--db", db.Db, "--yes", "--user", who, .. more],
            input: null,
            new() { [BrokerConnection.PasswordVariable] = Mosquitto.PasswordOf(who) })).Expect(0).Out;
        string[] named = ["--broker", mosquitto.Url, "--ca", mosquitto.Authority.CaFile];

        string refused = await EraseAsync("@reader");
        Assert.Contains("gait/v1/h001/health", refused);
        Assert.Contains($"--broker {mosquitto.Url}", refused);
        Assert.IsEmpty(db.Walks());
        Assert.Contains("status and health at the broker", await EraseAsync("stranger", named));
        Assert.DoesNotContain("again", await EraseAsync(user, named));

        using var left = new ChildProcess(
            Programs.Find("mosquitto_sub", "mosquitto-clients"),
            [
                "-h", Mosquitto.Host, "-p", $"{mosquitto.Port}", "--cafile", mosquitto.Authority.CaFile, "-u", "@reader",
                "-P", Mosquitto.PasswordOf("@reader"), "-t", "gait/v1/#", "-F", "%t", "-W", "1",
            ]);
        await left.ExitCodeAsync();
        Assert.AreEqual("gait/v1/h002/status\n", left.Out);
    }
}
