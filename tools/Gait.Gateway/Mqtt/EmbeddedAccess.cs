using System.Collections;
using System.Net;
using Gait.Model;
using Gait.Model.Messages;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Gait.Gateway.Mqtt;

/// <summary>
/// Who may use the embedded broker. Its owner may do everything, but only from this computer. A home keeps to its own topics.
/// </summary>
internal sealed class EmbeddedAccess
{
    private const string HomeKey = "home";

    /// <summary>A gateway and an installer need two, and a connection that has died counts until it is noticed.</summary>
    private const int MostConnectionsOfAHome = 8;

    /// <summary>A gateway is sent one order at a time.</summary>
    private const int MostWaitingForAHome = 64;

    /// <summary>Judges a user name and a password of the owner's own choosing. The made-up password works as well.</summary>
    public Func<string, string, bool> IsOwner { get; init; } = (_, _) => false;

    /// <summary>Judges a home's name and password. It throws a <see cref="JobFailedException"/> if it cannot tell just now.</summary>
    public Func<string, string, bool> IsHome { get; init; } = (_, _) => false;

    /// <summary>The home that a session logged in as; null for the owner.</summary>
    public static string? HomeOf(IDictionary session) => session[HomeKey] as string;

    public void Attach(MqttServer server, string madeUpPassword)
    {
        server.ValidatingConnectionAsync += async login => login.ReasonCode = await JudgeAsync(login, server, madeUpPassword);
        server.InterceptingPublishAsync += LimitPublishAsync;
        server.InterceptingSubscriptionAsync += LimitSubscriptionAsync;
        server.InterceptingClientEnqueueAsync += enqueue => LimitQueueAsync(enqueue, server);
    }

    private static string IdPrefix(string home) => $"{HomeKey}/{home}/";

    private static bool IsOwnTopic(string topic, string home) => topic.StartsWith(Topics.Of(home, ""), StringComparison.Ordinal);

    private static Task LimitPublishAsync(InterceptingPublishEventArgs publish)
    {
        string topic = publish.ApplicationMessage.Topic ?? "";
        bool isAllowed = HomeOf(publish.SessionItems) is not { } home
            || (IsOwnTopic(topic, home) && topic != Topics.Of(home, Topics.Alarm))
            || MqttTopicFilterComparer.Compare(topic, Topics.DiscoveryOf(home)) == MqttTopicFilterCompareResult.IsMatch;
        if (!isAllowed)
        {
            // MQTT 3.1.1 cannot refuse a message. Hanging up sends no acknowledgement, so a gateway with the wrong login keeps its walks.
            (publish.ProcessPublish, publish.CloseConnection) = (false, true);
        }

        return Task.CompletedTask;
    }

    private static Task LimitSubscriptionAsync(InterceptingSubscriptionEventArgs subscription)
    {
        string filter = subscription.TopicFilter.Topic;
        if (HomeOf(subscription.SessionItems) is { } home && !IsOwnTopic(filter, home) && filter != "homeassistant/status")
        {
            subscription.ProcessSubscription = false;
            subscription.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
        }

        return Task.CompletedTask;
    }

    private static async Task LimitQueueAsync(InterceptingClientApplicationMessageEnqueueEventArgs enqueue, MqttServer server)
    {
        if (enqueue.ReceiverClientId.StartsWith($"{HomeKey}/", StringComparison.Ordinal))
        {
            try
            {
                MqttSessionStatus session = await server.GetSessionAsync(enqueue.ReceiverClientId);
                enqueue.AcceptEnqueue = session.PendingApplicationMessagesCount < MostWaitingForAHome;
            }
            catch (InvalidOperationException)
            {
                // The session has just ended.
                enqueue.AcceptEnqueue = false;
            }
        }
    }

    private async Task<MqttConnectReasonCode> JudgeAsync(ValidatingConnectionEventArgs login, MqttServer server, string madeUpPassword)
    {
        (string user, string password) = (login.UserName ?? "", login.Password ?? "");
        IPAddress remote = ((IPEndPoint)login.RemoteEndPoint).Address;
        bool isLocal = IPAddress.IsLoopback(remote) || remote.Equals((login.ChannelAdapter.LocalEndPoint as IPEndPoint)?.Address);
        if (isLocal && (Secrets.AreSame(password, madeUpPassword) || IsOwner(user, password)))
        {
            return MqttConnectReasonCode.Success;
        }

        try
        {
            if (password.Length == 0 || !IsHome(user, password))
            {
                return MqttConnectReasonCode.BadUserNameOrPassword;
            }
        }
        catch (Exception e) when (e is JobFailedException or BadInputException)
        {
            return MqttConnectReasonCode.ServerUnavailable;
        }

        // Each home has client ids of its own, so that it can take over no other's session, and leaves no session behind.
        login.SessionItems[HomeKey] = user;
        MQTTnet.Packets.MqttConnectPacket packet = EmbeddedBroker.ConnectPacketOf(login);
        (packet.ClientId, packet.CleanSession, packet.SessionExpiryInterval) = (IdPrefix(user) + packet.ClientId, true, 0);
        int others = (await server.GetClientsAsync())
            .Count(client => client.Id != packet.ClientId && client.Id.StartsWith(IdPrefix(user), StringComparison.Ordinal));
        return others < MostConnectionsOfAHome ? MqttConnectReasonCode.Success : MqttConnectReasonCode.ServerUnavailable;
    }
}
