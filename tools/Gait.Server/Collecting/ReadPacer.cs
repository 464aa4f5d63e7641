using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Diagnostics.PacketInspection;

namespace Gait.Server.Collecting;

/// <summary>
/// Stops a client reading its socket while messages wait for its handler. MQTTnet queues them without limit, and Receive Maximum
/// is no protection: Mosquitto 2.0.11 lets out a whole further window of a stored queue for each acknowledgement.
/// </summary>
internal sealed class ReadPacer
{
    private const int MostWaitingBytes = 8 << 20;

    /// <summary>What a message counts for besides its own bytes, so that no more than about a thousand wait.</summary>
    private const int OverheadBytes = 8192;

    private const int PublishType = 3;

    private readonly IMqttClient _client;
    private readonly ConcurrentQueue<int> _sizes = [];
    private int _waitingBytes;

    public ReadPacer(IMqttClient client)
    {
        _client = client;
        client.InspectPacketAsync += InspectAsync;
    }

    /// <summary>Call it for each message that the handler takes.</summary>
    public void Taken() => Interlocked.Add(ref _waitingBytes, _sizes.TryDequeue(out int size) ? -size : 0);

    // The client's reading loop awaits this for every packet.
    private Task InspectAsync(InspectMqttPacketEventArgs packet)
    {
        if (packet.Direction != MqttPacketFlowDirection.Inbound || packet.Buffer[0] >> 4 != PublishType)
        {
            return Task.CompletedTask;
        }

        int size = packet.Buffer.Length + OverheadBytes;
        _sizes.Enqueue(size);
        return Interlocked.Add(ref _waitingBytes, size) > MostWaitingBytes ? PauseAsync() : Task.CompletedTask;
    }

    // Polled, because a client that is disconnecting waits for its reading loop and raises no event until that has ended.
    private async Task PauseAsync()
    {
        for (int pauseMs = 1; Volatile.Read(ref _waitingBytes) > MostWaitingBytes / 2 && _client.IsConnected; pauseMs++)
        {
            await Task.Delay(Math.Min(pauseMs, 100));
        }
    }
}
