namespace GatewayFirmware.Ports;

/// <summary>A change of a pin's level, as one integer: the GPIO's number above <see cref="PinShift"/>, and these bits.</summary>
internal static class Edge
{
    public const int MaxPin = 63;
    public const int PinShift = 3;
    public const int High = 1;

    /// <summary>No change: the level at which the pin was found when it was opened, or after edges were lost.</summary>
    public const int Found = 2;

    /// <summary>Earlier edges may have been lost, or this one stamped late, so it need not date the walker's arrival.</summary>
    public const int AfterLoss = 4;
}
