using System.Text.Json;
using System.Text.Json.Nodes;

namespace Gait.Model.Messages;

/// <summary>A message for the command topic, short of its id.</summary>
internal sealed class GatewayCommand
{
    private readonly JsonObject _fields;

    private GatewayCommand(JsonObject fields) => _fields = fields;

    public static GatewayCommand Reboot => new(new JsonObject { ["cmd"] = "reboot" });

    public static GatewayCommand Health => new(new JsonObject { ["cmd"] = "health" });

    public static GatewayCommand Withdraw => new(new JsonObject { ["cmd"] = "withdraw" });

    public static GatewayCommand Resume => new(new JsonObject { ["cmd"] = "resume" });

    public static GatewayCommand Listen(int seconds) => new(new JsonObject { ["cmd"] = "listen", ["seconds"] = seconds });

    /// <summary>The stream is <see cref="Topics.Walk"/> or <see cref="Topics.Events"/>. Both ends are included.</summary>
    public static GatewayCommand Resend(string stream, string epoch, long from, long to) =>
        new(new JsonObject { ["cmd"] = "resend", ["stream"] = stream, ["epoch"] = epoch, ["from"] = from, ["to"] = to });

    public byte[] Encode(long id)
    {
        JsonObject message = _fields.DeepClone().AsObject();
        message.Insert(0, "id", id);
        return JsonSerializer.SerializeToUtf8Bytes(message);
    }
}
