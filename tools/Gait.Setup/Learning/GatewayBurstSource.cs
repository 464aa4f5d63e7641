using System.Threading.Channels;
using Gait.Gateway.Mqtt;
using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Messages;

namespace Gait.Setup.Learning;

/// <summary>The air as a flashed gateway hears it, by way of its radio topic.</summary>
internal sealed class GatewayBurstSource : IBurstSource
{
    private readonly Channel<HeardBurst> _bursts = Channel.CreateUnbounded<HeardBurst>();
    private readonly CancellationTokenSource _stop = new();
    private readonly GatewayClient _gateway;
    private readonly Task _relaying;

    private GatewayBurstSource(GatewayClient gateway, Action<GatewayMessage>? saw)
    {
        _gateway = gateway;
        _relaying = RelayAsync(saw);
    }

    public ChannelReader<HeardBurst> Bursts => _bursts.Reader;

    /// <summary><paramref name="saw"/> is shown every message of the gateway.</summary>
    public static async Task<GatewayBurstSource> ListenAsync(GatewayClient gateway, Action<GatewayMessage>? saw, CancellationToken cancel)
    {
        await gateway.OrderAsync(GatewayCommand.Listen(GatewayRequests.LongestListenS), GatewayRequests.ReplyTimeLimit, cancel);
        return new GatewayBurstSource(gateway, saw);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _relaying;
        await _gateway.StopListeningAsync();
        _stop.Dispose();
    }

    private async Task RelayAsync(Action<GatewayMessage>? saw)
    {
        try
        {
            await foreach (GatewayMessage message in _gateway.WatchAsync(_stop.Token))
            {
                saw?.Invoke(message);
                if (message is { Name: Topics.Radio, Retained: false })
                {
                    RadioBurst burst = message.Read(Payloads.Radio);
                    _bursts.Writer.TryWrite(new HeardBurst(burst.UptimeMs, burst.Address, burst.State, burst.Copies));
                }
                else if (message is { Name: Topics.Status, Retained: false } && !message.Read(Payloads.Status).Online)
                {
                    throw new JobFailedException("The gateway went offline. Check its power and Wi-Fi, then start again.");
                }
            }
        }
        catch (Exception e) when (e is JobFailedException or OperationCanceledException)
        {
            _bursts.Writer.TryComplete(e);
        }
    }
}
