namespace Gait.Model.Records;

/// <summary>A line of a capture: one read from the receiver, or else an <see cref="Edge"/>.</summary>
internal readonly record struct SerialRead(long UtcMs, byte[] Bytes)
{
    public PinEdge? Edge => PinEdge.From(Bytes);
}
