using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Gateway.Tests.Mqtt;
using Gait.Model.Homes;
using Gait.Testing;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Tests.Hosting;

[TestClass]
internal sealed class MqttLinkTests
{
    [TestMethod]
    public async Task ARefusalInAPubackIsNoAcknowledgement()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"]);
        using var link = new MqttLink(mosquitto.For("h001"), stateFolder: "", Mosquitto.PasswordOf("h001"), () => { });
        Assert.AreEqual(LinkState.Open, await ConnectAsync(link, mosquitto.For("h001")));

        int own = link.Publish("gait/v1/h001/walk", [1], 1, retain: false);
        await IdleAsync(link);
        link.Publish("gait/v1/h002/walk", [1], 1, retain: false);
        await IdleAsync(link);

        Assert.AreEqual((own, -1), (link.TakeAcknowledged(), link.TakeAcknowledged()));
        Assert.AreEqual((LinkState.Closed, LinkFault.Refused), (link.State, link.Fault));
        Assert.Contains("gait/v1/h002/walk", link.Failure!.Message);
    }

    [TestMethod]
    public async Task ThePasswordGoesToTheHomeFilesHostAlone()
    {
        var passwords = new List<string>();
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(mayLogIn: (_, password) =>
        {
            passwords.Add(password);
            return true;
        });
        using var own = new MqttLink(broker.Broker, stateFolder: "", "secret", () => { });
        using var moved = new MqttLink(broker.Broker with { Host = "old.invalid" }, stateFolder: "", "secret", () => { });

        await ConnectAsync(own, broker.Broker);
        await ConnectAsync(moved, broker.Broker);

        Assert.AreEqual(("secret", ""), (passwords[0], passwords[1]));
    }

    [TestMethod]
    public async Task ACertificateFileThatHasGoneFailsTheAttemptOnly()
    {
        var broker = new Broker("127.0.0.1", FreePort.Next(), Tls: true) { CaFile = "no-such-ca.crt" };
        using var link = new MqttLink(broker, stateFolder: "", null, () => { });

        Assert.AreEqual(LinkState.Closed, await ConnectAsync(link, broker));
        Assert.Contains("no-such-ca.crt", link.Failure!.Message);
    }

    private static Task IdleAsync(MqttLink link) => Eventually.TrueAsync(() => !link.IsBusy, () => "an idle link");

    private static async Task<LinkState> ConnectAsync(MqttLink link, Broker broker)
    {
        link.Connect(new LinkRequest
        {
            Host = broker.Host,
            Port = broker.Port,
            Tls = broker.Tls,
            ClientId = "gait-h001",
            User = "h001",
            WillTopic = "gait/v1/h001/status",
            Subscriptions = ["gait/v1/h001/command"],
        });
        await IdleAsync(link);
        return link.State;
    }
}
