using System.Text;
using System.Text.Json.Nodes;
using Gait.Model.Messages;

namespace Gait.Gateway.Mqtt;

/// <summary>A message on the config topic that is not plain settings: a line of JSON, and then its body.</summary>
internal static class ConfigOrder
{
    public static byte[] Encode(JsonObject order, byte[] body) => [.. Encoding.UTF8.GetBytes(order.ToJsonString() + "\n"), .. body];

    /// <summary>Firmware 0.1 takes every order for faulty settings. Later firmware lists the orders that it knows.</summary>
    public static bool IsUnknown(Reply reply) =>
        !reply.Ok && (reply.Detail == "line 1 is not gait-settings=1" || reply.Detail.StartsWith("do must be ", StringComparison.Ordinal));
}
