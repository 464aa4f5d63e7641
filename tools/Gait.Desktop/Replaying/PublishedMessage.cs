namespace Gait.Desktop.Replaying;

internal sealed record PublishedMessage(string Topic, byte[] Payload);
