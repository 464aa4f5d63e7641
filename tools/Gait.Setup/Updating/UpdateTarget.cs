using Gait.Gateway.Mqtt;

namespace Gait.Setup.Updating;

/// <summary>A home, and the way to the broker that its gateway uses.</summary>
internal sealed record UpdateTarget(string Home, BrokerConnection Connection);
