using Gait.Gateway.Mqtt;
using Gait.Model.Messages;

namespace Gait.Server.Collecting;

/// <summary>
/// Finds out whether the account is a collector's. An access list grants every subscription and then delivers nothing, but it does
/// refuse a message. So an account is proven by being let to command a home that is not its own, or else by a message that reaches it.
/// An account that may only read looks the same as an unknown one until a gateway has connected, so a failed proof is a warning.
/// </summary>
internal sealed class AccessProbe(BrokerConnection connection)
{
    /// <summary>No home can have this name.</summary>
    private const string ProbedHome = "@probe";

    private static readonly TimeSpan RetainedComeWithin = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource _received = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void NoteMessage() => _received.TrySetResult();

    /// <summary>Returns the warning, if one is due.</summary>
    public async Task<string?> RunAsync(BrokerLink link, Func<Task> requestRetained, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(connection.TimeLimit);
        byte[] command = GatewayCommand.Health.Encode(CommandIds.Next());
        if (await link.TryPublishAsync(Topics.Of(ProbedHome, Topics.Command), command, limit.Token) is null or BrokerLink.Gone)
        {
            return null;
        }

        await requestRetained();
        await _received.Task.WaitAsync(RetainedComeWithin, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
        string who = connection.Broker.User ?? "a login without a user name";
        return _received.Task.IsCompleted
            ? $"The broker's access list does not make {who} a collector: it may miss homes, and cannot ask them for missing walks."
            : $"The broker let {who} log in, but its access list refuses that account's commands and nothing reaches it. "
                + "NOTHING MAY BE COLLECTED. Log in with the collector's account, as a rule --user @collector.";
    }
}
