namespace Gait.Model.Records;

/// <summary>A wired sensor's pin has gone high or low.</summary>
internal readonly record struct PinEdge(int Pin, bool IsHigh)
{
    /// <summary>No frame begins with these bytes, so an edge can be spooled and stored among a capture's reads.</summary>
    private static ReadOnlySpan<byte> Mark => "GPIO"u8;

    public static PinEdge? From(ReadOnlySpan<byte> bytes) =>
        bytes is [_, _, _, _, <= GatewayFirmware.Ports.Edge.MaxPin and var pin, <= 1 and var level] && bytes.StartsWith(Mark)
            ? new PinEdge(pin, level == 1)
            : null;

    public byte[] ToBytes() => [.. Mark, (byte)Pin, (byte)(IsHigh ? 1 : 0)];
}
