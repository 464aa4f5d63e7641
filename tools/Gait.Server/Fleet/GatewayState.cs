namespace Gait.Server.Fleet;

internal enum GatewayState
{
    Offline,

    /// <summary>Not known to be offline, but its health reports have stopped.</summary>
    Quiet,

    Online,

    /// <summary>Messages have come, but neither a status nor a health report.</summary>
    Unknown,

    /// <summary>The home has imported data and no gateway.</summary>
    Imported,
}
