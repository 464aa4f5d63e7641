namespace GatewayFirmware.Uplink;

/// <summary>The order in which the publisher asks its sources for a message. Each has at most one source.</summary>
internal enum Priority
{
    Status,
    Replies,

    /// <summary>The last that is asked while the login is unconfirmed.</summary>
    SelfOrder,

    Walks,
    FormerWalks,
    Health,
    Radio,
    WalksAgain,
    Events,
    EventsAgain,
    Discovery,
}
