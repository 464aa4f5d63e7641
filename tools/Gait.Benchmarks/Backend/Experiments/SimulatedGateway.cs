using System.Text;
using Gait.Model.Messages;
using Gait.Model.Records;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;

namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>The real firmware on an emulated board. Its monotonic clock is the simulation's.</summary>
internal sealed class SimulatedGateway : ISubscriber
{
    private const int QuotaBytes = 64 * 1024;

    private readonly SimulatedBroker _broker;

    /// <param name="broker">Where it publishes.</param>
    /// <param name="name">The home that its settings name.</param>
    /// <param name="hallway">The home whose walks it measures.</param>
    /// <param name="seed">For its epoch and its back-off.</param>
    /// <param name="nowMs">When it is switched on.</param>
    public SimulatedGateway(SimulatedBroker broker, string name, string hallway, int seed, long nowMs)
    {
        _broker = broker;
        (Name, Hallway) = (name, hallway);
        Board = new EmulatedBoard(SettingsOf(name), this, seed, QuotaBytes);
        Board.Clock.MonotonicUs = nowMs * 1000;
        SetClock(offMs: 0);
        Board.Start("start");
    }

    public EmulatedBoard Board { get; }

    public string Name { get; private set; }

    public string Hallway { get; private set; }

    public bool IsAlive { get; private set; } = true;

    public int NetworkFaults { get; set; }

    /// <summary>The first gaps of the walks that the broker has acknowledged.</summary>
    public HashSet<int?> Sent { get; } = [];

    public void OnMessage(string topic, byte[] payload, int length, bool retain)
    {
        byte[] bytes = payload[..length];
        Walk? walk = topic == Topics.Of(Name, Topics.Walk) ? Payloads.Walk(bytes)
            : topic == Topics.Of(Name, Topics.Reply) ? Payloads.Reply(bytes).Walk
            : null;
        Sent.Add(walk?.AtMs[1]);
        _broker.Publish(new BrokerMessage(topic, bytes, Board.Clock.NowMs, this), retain);
    }

    public void SetClock(long offMs) => Board.Clock.UtcMs = SlipRun.StartUtcMs + Board.Clock.NowMs + offMs;

    public void Measure(int gapMs)
    {
        long startMs = Board.Clock.NowMs;
        for (int sensor = 0; sensor < 4; sensor++)
        {
            Board.Fire(startMs + (sensor * gapMs), sensor);
        }
    }

    public void Command(byte[] payload)
    {
        if (Board.Link.State == LinkState.Open)
        {
            Board.Link.Deliver(new InboundMessage(Topics.Of(Name, Topics.Command), payload));
            Board.Step();
            Board.RunFor(1);
        }
    }

    /// <summary>Ends its connection, if it has one, and has the broker publish its will.</summary>
    public void Disconnect(bool withWill = true)
    {
        if (Board.Link.State == LinkState.Open)
        {
            LinkFault refusal = Board.Link.RefuseWith;
            Board.Link.Break(LinkFault.Dropped);
            Board.Link.RefuseWith = refusal;
            if (withWill)
            {
                _broker.Publish(
                    new BrokerMessage(Topics.Of(Name, Topics.Status), [.. """{"state":"offline"}"""u8], Board.Clock.NowMs, null), true);
            }
        }
    }

    public void CutPower()
    {
        Disconnect();
        Board.Start("power");
    }

    public void Die()
    {
        Disconnect();
        IsAlive = false;
    }

    public void MoveTo(string home)
    {
        Disconnect();
        Dictionary<string, byte[]> files = Backup();
        files[SettingsStore.InstalledFile] = SettingsOf(home);
        (Name, Hallway) = (home, home);
        Restore(files);
    }

    public Dictionary<string, byte[]> Backup() =>
        Board.Flash.List().ToDictionary(name => name, name => Board.Flash.Find(name)!.Data[..Board.Flash.Length(name)]);

    public void Restore(Dictionary<string, byte[]> files)
    {
        Disconnect();
        Array.ForEach(Board.Flash.List(), name => Board.Flash.Find(name)!.Length = 0);
        Array.ForEach(Board.Flash.List(), name => Board.Flash.Find(name)!.Name = null);
        foreach ((string name, byte[] content) in files)
        {
            Board.Flash.Install(name, content);
        }

        Board.Start("start");
    }

    private static byte[] SettingsOf(string home) => Encoding.ASCII.GetBytes(
        $"gait-settings=1\nhome={home}\nsensor=B9,a\nsensor=B11,b\nsensor=B13,c\nsensor=B15,d\n"
        + "line=0,1,2,3\npositionsMm=0,610,1220,1830\nend\n");
}
