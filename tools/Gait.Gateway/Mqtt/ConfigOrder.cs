using System.Text;
using System.Text.Json.Nodes;

namespace Gait.Gateway.Mqtt;

/// <summary>A message on the config topic that is not plain settings: a line of JSON, and then its body.</summary>
internal static class ConfigOrder
{
    public static byte[] Encode(JsonObject order, byte[] body) => [.. Encoding.UTF8.GetBytes(order.ToJsonString() + "\n"), .. body];
}
