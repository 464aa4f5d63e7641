namespace Gait.Model.Messages;

/// <summary>An image that a gateway gave up. The version is null when damage has hidden it.</summary>
internal sealed record Rollback(string? Version, string Why)
{
    /// <summary>As in "0.3.1 was rolled back, because it hung".</summary>
    public override string ToString() => $"{Version ?? "An image"} was rolled back, because " + Why switch
    {
        "damaged" => "the flash did not hold it whole",
        "not-loaded" => "it did not load",
        "threw" => "it threw an exception",
        "hung" => "it hung",
        "no-broker" => "it did not reach the broker in 15 minutes",
        "no-receiver" => "it heard nothing from the receiver in 12 hours, which also happens when nobody is at home",
        "restarts" => "the board restarted three times during its trial",
        "flash-failing" => "the flash could not be written during its trial",
        "no-key" => "the board has lost its update key",
        _ => $"of '{Why}'",
    };
}
