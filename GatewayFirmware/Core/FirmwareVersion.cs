namespace GatewayFirmware;

/// <summary>The version that the firmware reports. A test keeps it equal to the product's.</summary>
internal static class FirmwareVersion
{
    public const string Text = "0.4.0";
}
