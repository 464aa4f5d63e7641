using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Demo;

/// <summary>Simulated radio bytes through the firmware and a real broker, to a subscriber.</summary>
internal static class LiveRun
{
    private const int BootMs = 600_000;

    /// <summary>Returns the walks that the subscriber got before the gateway's will.</summary>
    public static async Task<IReadOnlyList<Walk>> PlayAsync(
        Simulator simulator, IReadOnlyList<Movement> script, Broker broker, string stateFolder, CancellationToken cancel)
    {
        Home home = simulator.Home with { Broker = broker };
        await using GatewayClient subscriber = await GatewayClient.ConnectAsync(home, password: null, cancel);
        await using (var host = new GatewayHost(home, stateFolder, new HostOptions { StartUtcMs = script[0].UtcMs - BootMs }))
        {
            host.Start();
            await host.PlayAsync(simulator.Reads(script)).WaitAsync(cancel);
        }

        var walks = new List<Walk>();
        await foreach (GatewayMessage message in subscriber.WatchAsync(cancel))
        {
            if (message.Name == Topics.Walk)
            {
                walks.Add(Payloads.Walk(message.Payload));
            }
            else if (message.Name == Topics.Status && !Payloads.Status(message.Payload).Online)
            {
                break;
            }
        }

        return [.. walks.DistinctBy(walk => walk.Seq)];
    }
}
