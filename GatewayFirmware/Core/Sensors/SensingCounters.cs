using GatewayFirmware.Gait;
using GatewayFirmware.Radio;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>What has been sensed since boot.</summary>
internal sealed class SensingCounters
{
    public readonly RadioCounters Radio = new();
    public readonly WalkCounters Walks = new();
    public long LastWalkMs = Millis.LongAgo;
}
