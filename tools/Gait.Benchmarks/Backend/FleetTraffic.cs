using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Gateway.Mqtt;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Simulation.Homes;
using MQTTnet;

namespace Gait.Benchmarks.Backend;

/// <summary>
/// What a fleet publishes. One simulated home runs through the firmware; each home of the fleet sends another stretch of its
/// messages, renumbered, and the homes take turns. A status of <see cref="LastHome"/> ends it.
/// </summary>
internal sealed class FleetTraffic
{
    public const string LastHome = "last";

    private const int Days = 14;
    private const int Unacknowledged = 100;

    private readonly List<(string Name, JsonNode Payload)> _sample = [];

    public FleetTraffic(int homes, int messagesEach)
    {
        Home home = SampleHomes.Flat();
        var simulator = new Simulator(home, Seed: 1);
        IEnumerable<Movement> life = simulator.Live(new Resident { WalksPerDay = 100, MotionsPerDay = 2350 }, Days);
        Replay.Firings(home, simulator.Firings(life), message =>
        {
            if (Topics.TryParse(message.Topic, out _, out string? name) && name != Topics.Status)
            {
                _sample.Add((name, JsonNode.Parse(message.Payload)!));
            }
        });

        long[] walks = new long[homes];
        long[] batches = new long[homes];
        for (int turn = 0; turn < messagesEach; turn++)
        {
            for (int index = 0; index < homes; index++)
            {
                (string name, JsonNode payload) = _sample[(int)((index * 7919L) % (_sample.Count - messagesEach)) + turn];
                Renumber(name, payload, ref walks[index], ref batches[index]);

                // The collector takes one epoch in two homes for a board that has been moved.
                payload["epoch"] = $"{0x10000000 + index:x8}";
                Messages.Add((Topics.Of($"home{index * 7919L % homes:D6}", name), JsonSerializer.SerializeToUtf8Bytes(payload)));
            }
        }

        Messages.Add((Topics.Of(LastHome, Topics.Status), """{"state":"online"}"""u8.ToArray()));
        (Walks, Batches) = (walks.Sum(), batches.Sum());
    }

    public List<(string Topic, byte[] Payload)> Messages { get; } = [];

    public long Walks { get; }

    public long Batches { get; }

    public double FiringsPerDay => _sample.Sum(message => (message.Payload["events"] as JsonArray)?.Count ?? 0) / (double)Days;

    /// <summary>One home's messages a day on that topic.</summary>
    public double PerDay(string name) => _sample.Count(message => message.Name == name) / (double)Days;

    public async Task PublishAsync(BrokerConnection connection)
    {
        using IMqttClient client = BrokerConnection.NewClient();
        await connection.ConnectAsync(client, connection.Options("fleet").Build(), CancellationToken.None);
        Queue<Task> sending = [];
        foreach ((string topic, byte[] payload) in Messages)
        {
            sending.Enqueue(client.TryPublishAsync(topic, payload, retain: false, CancellationToken.None));
            if (sending.Count == Unacknowledged)
            {
                await sending.Dequeue();
            }
        }

        await Task.WhenAll(sending);
    }

    private static void Renumber(string name, JsonNode payload, ref long walks, ref long batches)
    {
        if (name == Topics.Health)
        {
            payload["walks"]!["next"] = walks + 1;
            payload["events"]!["next"] = batches + 1;
        }
        else
        {
            payload["seq"] = name == Topics.Walk ? ++walks : ++batches;
        }
    }
}
