namespace Gait.Gateway.Replaying;

internal sealed record PublishedMessage(string Topic, byte[] Payload);
