using GatewayFirmware.Time;

namespace GatewayFirmware.Radio;

/// <summary>What the receiver has delivered since boot.</summary>
internal sealed class RadioCounters
{
    public long Frames;

    /// <summary>Stretches of bytes that were no frame, counted in frame lengths.</summary>
    public long Rejected;

    /// <summary>Bursts from addresses that are not in the settings.</summary>
    public long Unknown;

    /// <summary>When the last good frame came.</summary>
    public long LastFrameMs = Millis.LongAgo;

    /// <summary>When one of the home's own sensors was last heard.</summary>
    public long LastOwnMs = Millis.LongAgo;
}
