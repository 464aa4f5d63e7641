namespace GatewayFirmware.Radio;

/// <summary>The copies of one transmission that got through.</summary>
internal sealed class Burst
{
    public int Frame;

    /// <summary>The sensor's index in the settings, or -1 for an unknown address.</summary>
    public int Sensor;

    public long FirstMs;
    public long LastMs;

    /// <summary>Copies heard.</summary>
    public int Heard;

    /// <summary>Copies from the first heard to the last heard, the lost ones between them included.</summary>
    public int Span;

    /// <summary>Copies that this sensor is believed to send.</summary>
    public int Sent;

    public int PeriodUs;

    /// <summary>The first copy waited to be read.</summary>
    public bool FirstIsLate;

    /// <summary>Some copy waited to be read.</summary>
    public bool AnyIsLate;

    /// <summary>The air was clear for a while before it.</summary>
    public bool FollowsSilence;
}

internal interface IBurstSink
{
    /// <summary>Called once a burst has ended, in the order of first copies. The object is reused afterwards.</summary>
    void OnBurst(Burst burst);
}
