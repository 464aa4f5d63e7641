using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Gait.Data.Tests.Support;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using MQTTnet;

namespace Gait.Server.Tests.Collecting;

/// <summary>Stands for the gateways: it publishes, and notes the commands that it is sent.</summary>
internal sealed class Publisher : IDisposable
{
    private readonly IMqttClient _client = BrokerConnection.NewClient();

    public ConcurrentQueue<JsonNode> Commands { get; } = [];

    public static async Task<Publisher> ConnectAsync(Broker broker, string? password = null, string? clientId = null)
    {
        var publisher = new Publisher();
        var connection = new BrokerConnection(broker, password);
        publisher._client.ApplicationMessageReceivedAsync += received =>
        {
            publisher.Commands.Enqueue(JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())!);
            return Task.CompletedTask;
        };
        clientId ??= $"test-{Guid.NewGuid():N}";
        await connection.ConnectAsync(publisher._client, connection.Options(clientId).Build(), CancellationToken.None);
        Assert.IsNull(await publisher._client.TrySubscribeAsync([$"gait/v1/{Wire.Home}/command"], CancellationToken.None));
        return publisher;
    }

    /// <summary>Returns once the broker has acknowledged them all.</summary>
    public async Task SendAsync(params IEnumerable<(string Topic, string Payload)> messages)
    {
        foreach ((string topic, string payload) in messages)
        {
            Assert.IsNull(await _client.TryPublishAsync(topic, Encoding.UTF8.GetBytes(payload), retain: false, CancellationToken.None));
        }
    }

    public void Dispose() => _client.Dispose();
}
