namespace GatewayFirmware.Gait;

/// <summary>The bits of a walk's <c>flags</c>.</summary>
internal static class WalkFlags
{
    public const int Unsteady = 1;
    public const int Repaired = 2;
    public const int TimingUncertain = 4;
    public const int ClockNotSynced = 8;
    public const int NotCalibrated = 16;

    /// <summary>Sensors that fire by themselves could have made the walk. It always comes with <see cref="TimingUncertain"/>.</summary>
    public const int MayBeChance = 32;

    /// <summary>Most walks stop briefly in one gap, so the speed is that of the other two gaps. The walk is usable.</summary>
    public const int StopLeftOut = 64;
}
