namespace GatewayFirmware.Time;

/// <summary>Times and durations in milliseconds.</summary>
internal static class Millis
{
    /// <summary>Stands for "has not happened". Any time minus this is large, and does not overflow.</summary>
    public const long LongAgo = -(1L << 60);

    public const long Never = 1L << 60;

    public const int Second = 1000;
    public const int Minute = 60 * Second;
    public const int Hour = 60 * Minute;
    public const long Day = 24L * Hour;
}
