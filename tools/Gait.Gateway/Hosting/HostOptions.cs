namespace Gait.Gateway.Hosting;

internal sealed record HostOptions
{
    /// <summary>The password for the home file's broker. It is not stored.</summary>
    public string? Password { get; init; }

    /// <summary>The time at which the board's clock starts; by default the system's.</summary>
    public long? StartUtcMs { get; init; }

    /// <summary>Pins for wired sensors, which only a recording can drive. A computer has none.</summary>
    public IReadOnlyList<int> FreePins { get; init; } = [];

    /// <summary>Gets connections, link faults and reboots in plain words, each time that they change.</summary>
    public Action<string> Notice { get; init; } = _ => { };

    /// <summary>Gets the topic and payload of each message that the broker has accepted, on any thread.</summary>
    public Action<string, byte[]> Accepted { get; init; } = (_, _) => { };
}
