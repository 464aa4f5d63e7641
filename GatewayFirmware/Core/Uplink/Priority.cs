namespace GatewayFirmware.Uplink;

/// <summary>The order in which the publisher asks its sources for a message. Each has at most one source.</summary>
internal enum Priority
{
    Status,
    Replies,
    Walks,
    FormerWalks,
    Health,
    Radio,
    WalksAgain,
    Events,
    EventsAgain,
    Discovery,
}
