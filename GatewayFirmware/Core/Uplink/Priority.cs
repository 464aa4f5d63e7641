namespace GatewayFirmware.Uplink;

/// <summary>The order in which the publisher asks its sources for a message. Each has one source.</summary>
internal enum Priority
{
    Status,
    Replies,
    Walks,
    Health,
    Radio,
    WalksAgain,
    Events,
    EventsAgain,
    Discovery,
}
