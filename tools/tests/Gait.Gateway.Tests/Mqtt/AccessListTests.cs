using System.Collections.Concurrent;
using Gait.Gateway.Mqtt;
using Gait.Testing;
using MQTTnet;

namespace Gait.Gateway.Tests.Mqtt;

/// <summary>The shipped deploy/mosquitto files, on a real Mosquitto.</summary>
[TestClass]
internal sealed class AccessListTests
{
    private static readonly string[] Users = ["h001", "h002", "@collector", "@operator", "@reader"];

    [TestMethod]
    public async Task EachAccountWritesOnlyItsOwnTopics()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(Users);
        (string User, string Topic, bool Allowed)[] cases =
        [
            ("h001", "gait/v1/h001/walk", true),
            ("h001", "gait/v1/h001/config", true),
            ("h001", "homeassistant/sensor/gait-h001/speed/config", true),
            ("h001", "gait/v1/h002/walk", false),
            ("h001", "gait/v1/h002/command", false),
            ("h001", "homeassistant/sensor/gait-h002/speed/config", false),
            ("h001", "gait/v1/h001/alarm", false),
            ("@collector", "gait/v1/h001/alarm", true),
            ("h001", "elsewhere", false),
            ("@collector", "gait/v1/h002/command", true),
            ("@collector", "gait/v1/h002/config", false),
            ("@operator", "gait/v1/h002/config", true),
            ("@reader", "gait/v1/h002/command", false),
        ];

        foreach ((string user, string topic, bool allowed) in cases)
        {
            using IMqttClient client = await mosquitto.As(user).OpenAsync();
            Assert.AreEqual(allowed, await client.TryPublishAsync(topic, [1], retain: false, default) is null, $"{user} on {topic}");
        }
    }

    [TestMethod]
    [DataRow("h001", "gait/v1/h001/walk")]
    [DataRow("@reader", "gait/v1/h002/walk gait/v1/h001/walk")]
    [DataRow("@operator", "gait/v1/h002/walk gait/v1/h001/walk")]
    [DataRow("@collector", "gait/v1/h002/walk gait/v1/h001/walk")]
    public async Task EachAccountReadsOnlyItsOwnTopics(string user, string expected)
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(Users);
        using IMqttClient reader = await mosquitto.As(user).OpenAsync();
        using IMqttClient writer = await mosquitto.As("@operator").OpenAsync();
        var heard = new ConcurrentQueue<string>();
        reader.ApplicationMessageReceivedAsync += received =>
        {
            heard.Enqueue(received.ApplicationMessage.Topic);
            return Task.CompletedTask;
        };
        Assert.IsNull(await reader.TrySubscribeAsync(["#"], default));

        // Messages keep their order, so once the last is in, the others will not come.
        foreach (string topic in new[] { "gait/v1/h002/config", "gait/v1/h002/walk", "gait/v1/h001/walk" })
        {
            Assert.IsNull(await writer.TryPublishAsync(topic, [1], retain: false, default));
        }

        await Eventually.TrueAsync(() => heard.Contains("gait/v1/h001/walk"), () => mosquitto.Log);
        Assert.AreEqual(expected, string.Join(' ', heard));
    }
}
