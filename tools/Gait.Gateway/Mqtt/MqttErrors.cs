using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet.Exceptions;

namespace Gait.Gateway.Mqtt;

internal static class MqttErrors
{
    /// <summary>Whether this is one of the ways in which an MQTTnet call reports a failed, ended or abandoned connection.</summary>
    public static bool IsLinkError(Exception e) =>
        e is MqttCommunicationException or MqttProtocolViolationException or OperationCanceledException or ObjectDisposedException
            or SocketException or IOException or AuthenticationException;
}
