using System.Diagnostics;
using System.Text.Json.Nodes;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;

namespace Gait.Setup.Updating;

/// <summary>
/// Carries the steps of an update to one gateway. Any step may be repeated, so it outlasts a broken link on either side of the
/// broker, and a power cut.
/// </summary>
internal sealed class UpdateLink(UpdateTarget target, TimeSpan timeLimit) : IAsyncDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>Without patience, a gateway that the broker lists as offline gets only the time of a restart.</summary>
    private static readonly TimeSpan OfflineLimit = TimeSpan.FromSeconds(10);

    private GatewayClient? _gateway;
    private volatile TaskCompletionSource _returned = new();
    private volatile TaskCompletionSource _reported = new();

    /// <summary>Asks until the gateway answers or the patience ends. With no patience it asks once.</summary>
    public async Task<Reply> AskAsync(JsonObject step, byte[] body, TimeSpan patience, CancellationToken cancel)
    {
        step["do"] = "update";
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                if (await AskOnceAsync(ConfigOrder.Encode(step, body), patience > TimeSpan.Zero, cancel) is { } reply)
                {
                    return reply;
                }

                if (Stopwatch.GetElapsedTime(start) > patience + timeLimit)
                {
                    throw new JobFailedException($"The gateway of {target.Home} keeps connecting, and does not answer.");
                }
            }
            catch (JobFailedException e) when (
                (e.InnerException is TimeoutException || _gateway?.IsConnected != true) && Stopwatch.GetElapsedTime(start) < patience)
            {
                await Task.Delay(Pause, cancel);
            }
        }
    }

    /// <summary>Returns when the gateway has sent its health since the last question, or after that long.</summary>
    public async Task AwaitNewsAsync(TimeSpan longest, CancellationToken cancel)
    {
        await _reported.Task.WaitAsync(longest, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
    }

    public async ValueTask DisposeAsync()
    {
        await (_gateway?.DisposeAsync() ?? ValueTask.CompletedTask);
        _gateway = null;
    }

    /// <summary>Null when the gateway has connected anew, and so has missed the question.</summary>
    private async Task<Reply?> AskOnceAsync(byte[] order, bool isPatient, CancellationToken cancel)
    {
        if (_gateway?.IsConnected != true)
        {
            await DisposeAsync();
            _gateway = await GatewayClient.ConnectAsync(target.Home, target.Connection, cancel);
            _ = ListenAsync(_gateway);
        }

        _returned = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _reported = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Task<Reply> asking = _gateway.ConfigureAsync(order, timeLimit, elsewhere: null, abandon.Token);
        Task<Task> ended = Task.WhenAny(asking, _returned.Task);
        await ((Task)ended).WaitAsync(OfflineLimit, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool isOffline = !ended.IsCompleted && !isPatient && _gateway.Status is { Online: false };
        if (!isOffline && await ended == asking)
        {
            return await asking;
        }

        await abandon.CancelAsync();
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asking.IsCompletedSuccessfully ? await asking
            : isOffline ? throw new JobFailedException($"The gateway of {target.Home} is offline.")
            : null;
    }

    private async Task ListenAsync(GatewayClient gateway)
    {
        try
        {
            await foreach (GatewayMessage message in gateway.WatchAsync(CancellationToken.None))
            {
                if (message is { Name: Topics.Health, Retained: false })
                {
                    _reported.TrySetResult();
                }
                else if (message is { Name: Topics.Status, Retained: false } && gateway.Status is { Online: true })
                {
                    _returned.TrySetResult();
                }
            }
        }
        catch (JobFailedException)
        {
            // The connection has ended, and the next question makes a new one.
            _reported.TrySetResult();
        }
    }
}
