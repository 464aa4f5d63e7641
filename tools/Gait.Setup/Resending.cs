using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;

namespace Gait.Setup;

/// <summary>Has a gateway publish again what its flash holds. A collector stores whatever of it is new.</summary>
internal sealed record Resending(IReadOnlyList<string> Streams, string? Epoch, long From, long To)
{
    /// <summary>Says a line for each stream. It fails when the gateway refuses, or holds nothing of what was asked for.</summary>
    public async Task RunAsync(GatewayClient gateway, Action<string> say, TimeSpan timeLimit, CancellationToken cancel)
    {
        string present = (await gateway.FreshHealthAsync(_ => { }, timeLimit, cancel)).Epoch;
        if (Epoch is not null && Epoch != present)
        {
            throw new JobFailedException($"The gateway's journal has the epoch {present}, so it holds nothing of {Epoch}.");
        }

        bool any = false;
        foreach (string stream in Streams)
        {
            Reply reply = await gateway.SendAsync(GatewayCommand.Resend(stream, present, From, To), timeLimit, cancel);
            if (reply is { Ok: false, Gone: false })
            {
                throw new JobFailedException($"The gateway refused: {reply.Detail.TrimEnd('.')}. Try again in a few minutes.");
            }

            string records = stream == Topics.Walk ? "walks" : "batches of firings";
            say(reply.Ok ? $"resending {records} {reply.From} to {reply.To} of epoch {present}" : $"holds none of those {records}");
            any |= reply.Ok;
        }

        if (!any)
        {
            throw new JobFailedException("Nothing is resent: the gateway's flash holds none of that range.");
        }
    }
}
