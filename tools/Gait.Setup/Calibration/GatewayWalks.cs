using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Setup.Calibration;

/// <summary>Fetches the latest walks from a gateway's own journal, so that calibrating needs no collector.</summary>
internal static class GatewayWalks
{
    public const int Latest = 500;

    private const int ProgressEvery = 25;

    public static async Task<List<Walk>> FetchAsync(GatewayClient gateway, Action<string> say, CancellationToken cancel)
    {
        Health health = await gateway.FreshHealthAsync(_ => { }, GatewayRequests.ReplyTimeLimit, cancel);
        long last = health.Walks.Next - 1;
        if (last < 1)
        {
            return [];
        }

        long first = Math.Max(1, last - Latest + 1);
        Reply held = await gateway.OrderAsync(
            GatewayCommand.Resend(Topics.Walk, health.Epoch, first, last), GatewayRequests.ReplyTimeLimit, cancel);
        (first, last) = (held.From ?? first, held.To ?? last);
        var walks = new SortedDictionary<long, Walk>();

        // A round trip for each walk can take minutes, so only silence ends the wait.
        for (int before = -1; walks.Count > before;)
        {
            before = walks.Count;
            await foreach (GatewayMessage message in gateway.WatchFor(GatewayRequests.ReplyTimeLimit, cancel))
            {
                if (message.Name == Topics.Walk && message.Read(Payloads.Walk) is var walk && walk.Epoch == health.Epoch
                    && walk.Seq >= first && walk.Seq <= last && walks.TryAdd(walk.Seq, walk) && walks.Count % ProgressEvery == 0)
                {
                    say($"  {walks.Count} of {last - first + 1}");
                }

                if (walks.Count > last - first)
                {
                    return [.. walks.Values];
                }
            }
        }

        // A damaged record leaves a hole that no wait will fill.
        return walks.ContainsKey(last)
            ? [.. walks.Values]
            : throw new JobFailedException(
                $"The gateway sent {walks.Count} of {last - first + 1} walks and fell silent. Try again.");
    }
}
