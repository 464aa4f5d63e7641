using System.Threading.Channels;
using Gait.Gateway.Mqtt;
using MQTTnet;

namespace Gait.Server.Collecting;

/// <summary>
/// Sends over one connection, with no more messages unacknowledged than the broker allows. A connection that has gone is no failure.
/// </summary>
/// <param name="client">The connected client.</param>
/// <param name="terms">The broker's answer to the login.</param>
internal sealed class BrokerLink(IMqttClient client, MqttClientConnectResult terms)
{
    public const string Gone = "There is no connection to the broker.";

    // MQTTnet does not keep to Receive Maximum, so each message holds a place here until it is acknowledged.
    private readonly Channel<string> _unacknowledged =
        Channel.CreateBounded<string>(terms.ReceiveMaximum is > 0 and ushort most ? most : ushort.MaxValue);

    public IMqttClient Client => client;

    public static async Task QuietlyAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception e) when (MqttErrors.IsLinkError(e) || e is NullReferenceException)
        {
            // The connection has gone, and the message will come again. MQTTnet sends through a null adapter once it has cleaned up.
        }
    }

    /// <summary>Returns null once the broker has the message, <see cref="Gone"/>, or the broker's refusal.</summary>
    public async Task<string?> TryPublishAsync(string topic, byte[] payload, CancellationToken cancel)
    {
        string? failure = Gone;
        await QuietlyAsync(async () =>
        {
            await _unacknowledged.Writer.WriteAsync(topic, cancel);
            try
            {
                string? refused = await client.TryPublishAsync(topic, payload, retain: false, cancel);
                failure = refused is null ? null : $"The broker refused {refused}. Check its access list.";
            }
            finally
            {
                _unacknowledged.Reader.TryRead(out _);
            }
        });
        return failure;
    }
}
