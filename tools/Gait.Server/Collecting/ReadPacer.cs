using MQTTnet;
using MQTTnet.Diagnostics.PacketInspection;

namespace Gait.Server.Collecting;

/// <summary>
/// Stops a client reading its socket while messages wait for its handler. MQTTnet queues them without limit, and Receive Maximum
/// is no protection: Mosquitto 2.0.11 lets out a whole further window of a stored queue for each acknowledgement.
/// </summary>
internal sealed class ReadPacer
{
    private const int MostWaiting = 1024;
    private const int PublishType = 3;

    private readonly IMqttClient _client;
    private int _waiting;

    public ReadPacer(IMqttClient client)
    {
        _client = client;
        client.InspectPacketAsync += InspectAsync;
    }

    /// <summary>Call it for each message that the handler takes.</summary>
    public void Taken() => Interlocked.Decrement(ref _waiting);

    // The client's reading loop awaits this for every packet.
    private Task InspectAsync(InspectMqttPacketEventArgs packet)
    {
        bool isMessage = packet.Direction == MqttPacketFlowDirection.Inbound && packet.Buffer[0] >> 4 == PublishType;
        return isMessage && Interlocked.Increment(ref _waiting) > MostWaiting ? PauseAsync() : Task.CompletedTask;
    }

    // Polled, because a client that is disconnecting waits for its reading loop and raises no event until that has ended.
    private async Task PauseAsync()
    {
        for (int pauseMs = 1; Volatile.Read(ref _waiting) > MostWaiting / 2 && _client.IsConnected; pauseMs = Math.Min(pauseMs + 1, 100))
        {
            await Task.Delay(pauseMs);
        }
    }
}
