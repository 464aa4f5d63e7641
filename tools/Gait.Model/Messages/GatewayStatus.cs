namespace Gait.Model.Messages;

/// <summary>A message on the status topic. The will has no version.</summary>
internal sealed record GatewayStatus(bool Online, string? Version);
