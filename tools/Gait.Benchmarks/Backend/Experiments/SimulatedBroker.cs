using Gait.Model.Messages;
using GatewayFirmware.Ports;

namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>What matters of Mosquitto: a bounded queue for the collector, retained messages, wills, and one client to an id.</summary>
internal sealed class SimulatedBroker
{
    private readonly Dictionary<string, BrokerMessage> _retained = [];

    public List<SimulatedGateway> Gateways { get; } = [];

    /// <summary>What the collector has not acknowledged.</summary>
    public List<BrokerMessage> Queue { get; } = [];

    public int QueueLimit { get; set; } = int.MaxValue;

    public int Outages { get; private set; }

    /// <summary>Once for each fault that makes the access list drop a home's walks. They are acknowledged all the same.</summary>
    public List<string> DropsWalksOf { get; } = [];

    public void Publish(BrokerMessage message, bool retain)
    {
        _ = Topics.TryParse(message.Topic, out string? home, out string? name);
        if (name == Topics.Status && message.Sender is not null)
        {
            Gateways.FindAll(other => other != message.Sender && other.Name == home).ForEach(other => other.Disconnect());
        }

        if (retain)
        {
            _retained[message.Topic] = message with { Retained = true };
        }

        if (Queue.Count < QueueLimit && !(name == Topics.Walk && DropsWalksOf.Contains(home!)))
        {
            Queue.Add(message);
        }
    }

    public void SendRetained() => Queue.AddRange(_retained.Values);

    public void Command(string home, byte[] payload) =>
        Gateways.FindAll(gateway => gateway.IsAlive && gateway.Name == home).ForEach(gateway => gateway.Command(payload));

    /// <summary>It is killed, and keeps nothing.</summary>
    public void Stop()
    {
        Outages++;
        Gateways.ForEach(gateway => gateway.Disconnect(withWill: false));
        Queue.Clear();
        _retained.Clear();
    }

    public void Start() => Outages--;

    public void Admit(SimulatedGateway gateway)
    {
        gateway.Board.Link.RefuseWith = Outages + gateway.NetworkFaults > 0 ? LinkFault.Unreachable : LinkFault.None;
        if (gateway.NetworkFaults > 0)
        {
            gateway.Disconnect();
        }
    }
}
