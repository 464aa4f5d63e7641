namespace GatewayFirmware.Storage;

/// <summary>
/// The 32-bit words of <see cref="ExtraState"/>, in their stored order. Add new ones just before <see cref="Count"/>, and
/// never move or reuse one. A word that was never stored reads as 0, so 0 must mean "nothing known".
/// </summary>
internal enum ExtraField
{
    /// <summary>1 while the link is in a call that may freeze the board, so that the next boot can tell why it was reset.</summary>
    LinkAtRisk,

    /// <summary>Freezes since the broker last worked for a while. They set the length of the back-off.</summary>
    FreezesInARow,

    /// <summary>Resets that ended a freeze, in all.</summary>
    FreezeResets,

    /// <summary>Seconds that the gateway has spent frozen in the link, in all.</summary>
    DeafS,

    Count,
}
