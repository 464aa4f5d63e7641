namespace Gait.Model.Messages;

/// <summary>What a gateway with the loader says of its software. docs/update.md explains each field.</summary>
internal sealed record UpdateState(string? Board, string Version, string Phase, long Attempts, string? Next, long Received, Rollback? RolledBack)
{
    public bool IsSettled => Phase == "settled";

    public bool IsOnTrial => Phase == "trial";

    /// <summary>The image <see cref="Next"/> is suspended, and the gateway will try it again.</summary>
    public bool IsWaiting => Phase == "waiting";
}
