namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>A message on the simulated broker. <paramref name="Sender"/> is null for one that no gateway made.</summary>
internal sealed record BrokerMessage(string Topic, byte[] Payload, long AtMs, SimulatedGateway? Sender, bool Retained = false);
