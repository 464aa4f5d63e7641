using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using MQTTnet;

namespace Gait.Setup.Configuring;

/// <summary>Refuses to send a private key where it can tell that someone besides the gateway and the broker could read it.</summary>
internal static class KeyGuard
{
    private const string Otherwise = "Or renew the certificate with its present key, so that no key is sent.";

    /// <summary>The broker has sent any echo before it answers a later request, so this is only for the client to hand it over.</summary>
    private static readonly TimeSpan EchoTime = TimeSpan.FromSeconds(1);

    public static async Task RequirePrivacyAsync(Home home, BrokerConnection connection, CancellationToken cancel)
    {
        if (!connection.Broker.Tls)
        {
            throw new BadInputException("broker.key is not sent over mqtt://, where the network could read it. Use `gait flash`.");
        }

        if (connection.Broker.User != (home.Broker?.User ?? home.Name) && await HearsConfigAsync(home.Name, connection, cancel))
        {
            throw new JobFailedException(
                $"broker.key was not sent, because the broker lets {connection.Broker.User} read the configurations of {home.Name}. "
                + $"Let only the gateway read them, as the files of `gait broker init` do. {Otherwise}");
        }
    }

    private static async Task<bool> HearsConfigAsync(string home, BrokerConnection connection, CancellationToken cancel)
    {
        string[] topic = [Topics.Of(home, Topics.Config)];
        var heard = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using IMqttClient client = BrokerConnection.NewClient();
        client.ApplicationMessageReceivedAsync += _ => Task.FromResult(heard.TrySetResult());
        await connection.ConnectAsync(client, connection.Options($"gait.tool.{Guid.NewGuid():N}").Build(), cancel);

        // A gateway ignores an empty message. A refused subscription is an answer too.
        BrokerFailure? failure = await connection.TryCallAsync(
            async limit => await client.TrySubscribeAsync(topic, limit) is not null
                ? null
                : await client.TryPublishAsync(topic[0], [], retain: false, limit) ?? await client.TrySubscribeAsync(topic, limit),
            connection.TimeLimit,
            cancel);
        await Task.WhenAny(heard.Task, Task.Delay(EchoTime, cancel));
        await client.TryDisconnectAsync();
        return failure is null ? heard.Task.IsCompleted : throw new JobFailedException(failure.Message);
    }
}
