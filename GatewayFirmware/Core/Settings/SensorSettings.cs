namespace GatewayFirmware.Settings;

internal sealed class SensorSettings
{
    public const int KeyMask = 0x7FFFFF;

    /// <summary>Where the id stands in <see cref="GatewaySettings.Text"/>.</summary>
    public int IdStart;

    public int IdLength;

    /// <summary>23 bits of the id's checksum. The journal stores this, so that its firings outlive a change of settings.</summary>
    public int Key;

    public int Address;

    /// <summary>The place in the line, or -1 for a room sensor.</summary>
    public int Place = -1;
}
