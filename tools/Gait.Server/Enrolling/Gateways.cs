using Gait.Gateway.Mqtt;
using Gait.Model;

namespace Gait.Server.Enrolling;

/// <summary>Reaches one home's gateway from the service, with the collector's login and on a connection of its own.</summary>
internal sealed class Gateways(CollectorWorker collecting)
{
    public Task<GatewayClient> ConnectAsync(string home, CancellationToken cancel) =>
        collecting.Collector is { IsConnected: true } collector
            ? GatewayClient.ConnectAsync(home, collector.Connection, cancel)
            : throw new JobFailedException("The service has no connection to the broker.");
}
