using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <summary>One way for alarms to reach someone.</summary>
internal interface IChannel
{
    /// <summary>Its name in the table `deliveries`: a kind, and after a colon the recipient if the kind has several.</summary>
    string Name { get; }

    /// <summary>For a channel that sends one digest a day, when that is due. Null for one that sends each alarm at once.</summary>
    DigestSchedule? Digest => null;

    /// <summary>False while an attempt would be pointless, for a cause that is reported elsewhere.</summary>
    bool IsReady => true;

    Task<Answer> SendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel);
}

/// <summary>What came of an attempt.</summary>
/// <param name="IsTaken">Whether the other side has the alarms.</param>
/// <param name="Text">What it said, or why it could not be reached, with no secret in it.</param>
/// <param name="Pause">How long it asks to be sent nothing at all.</param>
internal sealed record Answer(bool IsTaken, string Text, TimeSpan? Pause = null);

internal static class Channels
{
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(25);

    public static string KindOf(string name) => name.Split(':')[0];

    /// <summary>"webhook", or "mail to nurse@example.org".</summary>
    public static string InWords(string name) => string.Join(" to ", name.Split(':', 2));

    /// <summary>One attempt within a time limit. The answer's text is one line, fit for the log and the database.</summary>
    public static async Task<Answer> AttemptAsync(this IChannel channel, IReadOnlyList<Alarm> alarms, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(LongestAttempt);
        try
        {
            Answer answer = await channel.SendAsync(alarms, limit.Token);
            return answer with { Text = string.Concat(answer.Text.Select(letter => char.IsControl(letter) ? ' ' : letter)) };
        }
        catch (OperationCanceledException)
        {
            return new Answer(
                false, stop.IsCancellationRequested ? "The service was stopped." : $"No answer came in {LongestAttempt.TotalSeconds} s.");
        }
    }
}
