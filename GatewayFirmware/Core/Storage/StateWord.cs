namespace GatewayFirmware.Storage;

/// <summary>
/// The 32-bit words of <see cref="StateWords"/>, in their stored order. Add new ones just before <see cref="Count"/>, and
/// never move or reuse one. A word that was never stored reads as 0, so 0 must mean "nothing known".
/// </summary>
internal enum StateWord
{
    /// <summary>The UTC second at which a handshake began, until it has led to an acknowledgement or failed.</summary>
    LinkAtRisk,

    /// <summary>Freezes since the broker last worked for a while. They set the length of the back-off.</summary>
    FreezesInARow,

    /// <summary>Resets that ended a freeze, in all.</summary>
    FreezeResets,

    /// <summary>Seconds that the gateway has spent frozen in the link, in all.</summary>
    DeafS,

    /// <summary>The checksum of the name of the home that <see cref="OwnerEpoch"/> was begun for.</summary>
    OwnerHome,

    OwnerEpoch,

    /// <summary>The epoch that the board left behind in another home.</summary>
    FormerEpoch,

    /// <summary>That epoch's first walk that the broker had not acknowledged.</summary>
    FormerUnsent,

    /// <summary>1 when the clock was stepped in that epoch.</summary>
    FormerIsDoubted,

    /// <summary>Walks of this epoch that the flash never took. They have no seq, so no gap shows them.</summary>
    UnstoredWalks,

    /// <summary>1 when records were lost as the gateway stopped, so that the next boot raises the alert.</summary>
    LostAtStop,

    /// <summary>Two words: the floor of command ids, leaving out those from the future.</summary>
    PastCommandFloor,

    /// <summary>Nine words each, for the clock's steps. ClockSteps lays them out.</summary>
    WalkSteps = PastCommandFloor + 2,

    EventSteps = WalkSteps + 9,

    LastOfEventSteps = EventSteps + 8,

    /// <summary>The checksum of the line that the next 24 words belong to. They hold what it has learned.</summary>
    LineChecksum,

    LineFirst,

    LineLast = LineFirst + 23,

    /// <summary>The speed of the epoch's latest walk that is not in doubt.</summary>
    LastSpeedMmS,

    /// <summary>1 while the broker may hold discovery messages for Home Assistant.</summary>
    IsAnnounced,

    /// <summary>The checksum of the line that the next 11 words belong to. GapScatter lays them out.</summary>
    ScatterChecksum,

    ScatterFirst,

    ScatterLast = ScatterFirst + 10,

    /// <summary>1 from the command <c>withdraw</c> until <c>resume</c>. It takes effect at the next boot.</summary>
    IsWithdrawn,

    Count,
}
