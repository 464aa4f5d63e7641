using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;

namespace Gait.Setup;

/// <summary>The exchanges with a gateway that the installer's steps share.</summary>
internal static class GatewayRequests
{
    public const int LongestListenS = 3600;

    public static readonly TimeSpan ReplyTimeLimit = TimeSpan.FromSeconds(45);

    public static IAsyncEnumerable<GatewayMessage> WatchFor(this GatewayClient gateway, TimeSpan limit, CancellationToken cancel) =>
        gateway.WatchAsync(CancellationToken.None).Within(limit, cancel);

    /// <summary>Sends a command, and fails unless the gateway takes it.</summary>
    public static async Task<Reply> OrderAsync(
        this GatewayClient gateway, GatewayCommand command, TimeSpan timeLimit, CancellationToken cancel)
    {
        Reply reply = await gateway.SendAsync(command, timeLimit, cancel);
        string cure = reply.Repeat ? " Commands are numbered by the time: check this computer's clock." : "";
        return reply.Ok ? reply : throw new JobFailedException($"The gateway refused a command: {reply.Detail}.{cure}");
    }

    /// <summary>
    /// Asks for health as it is now: a retained message may be days old. Other messages go to <paramref name="other"/>.
    /// </summary>
    public static async Task<Health> FreshHealthAsync(
        this GatewayClient gateway, Action<GatewayMessage> other, TimeSpan timeLimit, CancellationToken cancel)
    {
        await gateway.OrderAsync(GatewayCommand.Health, timeLimit, cancel);
        await foreach (GatewayMessage message in gateway.WatchFor(timeLimit, cancel))
        {
            if (message is { Name: Topics.Health, Retained: false })
            {
                return message.Read(Payloads.Health);
            }

            other(message);
        }

        throw new JobFailedException(
            "The gateway answered but its health never came. Check that the broker lets this user read it.");
    }

    /// <summary>A courtesy: listening also ends by itself.</summary>
    public static async Task StopListeningAsync(this GatewayClient gateway)
    {
        try
        {
            await gateway.SendAsync(GatewayCommand.Listen(0), TimeSpan.FromSeconds(5), CancellationToken.None);
        }
        catch (JobFailedException)
        {
            // The job's own outcome matters more.
        }
    }

    /// <summary>A gateway's unreadable message is a failure of the job, not the installer's bad input.</summary>
    public static T Read<T>(this GatewayMessage message, Func<ReadOnlyMemory<byte>, T> parse)
    {
        try
        {
            return parse(message.Payload);
        }
        catch (BadInputException e)
        {
            throw new JobFailedException($"The gateway's {message.Name} message cannot be read: {e.Message} Flash it again.", e);
        }
    }
}
