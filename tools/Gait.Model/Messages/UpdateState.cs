namespace Gait.Model.Messages;

/// <summary>What a gateway with the loader says of its software. docs/update.md explains each field.</summary>
internal sealed record UpdateState(string? Board, string Version, string Phase, long Attempts, string? Next, long Received, Rollback? RolledBack)
{
    public bool IsSettled => Phase == "settled";

    public bool IsOnTrial => Phase == "trial";

    /// <summary>The image <see cref="Next"/> is suspended, and the gateway will try it again.</summary>
    public bool IsWaiting => Phase == "waiting";
}

/// <summary>An image that a gateway gave up. The version is null when damage has hidden it.</summary>
internal sealed record Rollback(string? Version, string Why)
{
    /// <summary>As in "0.3.1 was rolled back, because it hung".</summary>
    public override string ToString() => $"{Version ?? "An image"} was rolled back, because " + Why switch
    {
        "damaged" => "the flash did not hold it whole",
        "not-loaded" => "it did not load",
        "threw" => "it threw an exception or crashed",
        "hung" => "it hung",
        "no-broker" => "it failed three times to reach the broker, which the version before it reached",
        "no-order" => "it answered no order in 12 hours, which also happens when the home may not publish on its own config topic",
        "no-receiver" => "it did not hear the sensors in 12 hours",
        "restarts" => "the board kept restarting with it, and not with the version before it",
        "flash-failing" => "the flash could not be written during its trial",
        "no-key" => "the board has lost its update key",
        _ => $"of '{Why}'",
    };
}
