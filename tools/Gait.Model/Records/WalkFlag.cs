using GatewayFirmware.Gait;

namespace Gait.Model.Records;

[Flags]
internal enum WalkFlag
{
    None = 0,
    Unsteady = WalkFlags.Unsteady,
    Repaired = WalkFlags.Repaired,
    TimingUncertain = WalkFlags.TimingUncertain,
    ClockNotSynced = WalkFlags.ClockNotSynced,
    NotCalibrated = WalkFlags.NotCalibrated,
    MayBeChance = WalkFlags.MayBeChance,
    StopLeftOut = WalkFlags.StopLeftOut,

    /// <summary>Set by the collector, with <see cref="ClockNotSynced"/>: the time lay in the future when the record arrived.</summary>
    DatedAhead = 128,
}
