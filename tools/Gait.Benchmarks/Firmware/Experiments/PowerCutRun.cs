using System.Text;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>
/// One scripted run in which the power fails during one write. The script has walks before the first sync, outages, commands,
/// a new configuration and a flash so small that segments are deleted. It throws when a promise is broken.
/// </summary>
internal sealed class PowerCutRun
{
    public const int ScriptedWalks = 320;

    private const int QuotaBytes = 11 * EmulatedFlash.BlockBytes;
    private const int FirstGapMs = 400;
    private const int Kitchen = 9;

    private static readonly Home Home = SampleHomes.Flat();
    private static readonly byte[] Settings = DeviceSettings.Encode(Home);

    private readonly EmulatedBoard _board;
    private readonly Dictionary<(string Topic, long Seq), byte[]> _published = [];
    private readonly HashSet<long> _firingTimes = [];

    /// <summary>Each walk has a gap of its own, by which it is recognised.</summary>
    private readonly Dictionary<int, long> _startByGap = [];

    private readonly HashSet<int> _stored = [];
    private readonly HashSet<int> _received = [];
    private readonly HashSet<string> _epochs = [];
    private bool _hasNetworkTime;

    private PowerCutRun(long cutAtWrite, (int KeptBytes, bool Rubbish) tear)
    {
        _board = new EmulatedBoard(Settings, new CallbackSubscriber(Check), quotaBytes: QuotaBytes);
        _board.Flash.CutAtWrite = cutAtWrite;
        (_board.Flash.CutKeepsBytes, _board.Flash.CutLeavesRubbish) = tear;
    }

    /// <summary>What may be left of the write: nothing, as littlefs promises, a part, all of it, or rubbish.</summary>
    public static IReadOnlyList<(int KeptBytes, bool Rubbish)> Tears { get; } =
        [(0, false), (1, false), (9, false), (22, false), (28, false), (int.MaxValue, false), (0, true), (16, true)];

    /// <summary>The writes that the script makes when nothing fails.</summary>
    public static long CountWrites() => Run(0, Tears[0]);

    public static long Run(long cutAtWrite, (int KeptBytes, bool Rubbish) tear)
    {
        var run = new PowerCutRun(cutAtWrite, tear);
        try
        {
            run.Play();
            run.Require(run._board.Flash.Writes >= cutAtWrite, "the cut never came");
            run.Require(run._stored.IsSubsetOf(run._received), "a stored walk was lost");
            run.Require(run._stored.Count >= ScriptedWalks - 1, "the cut cost more than the walk being written");
            run.Require(run._epochs.Count == 1, "the epoch changed");
            long lastSeq = run._published.Keys.Where(key => key.Topic.EndsWith("/walk", StringComparison.Ordinal)).Max(key => key.Seq);
            run.Require(lastSeq - run._received.Count <= (tear.Rubbish ? 1 : 0), "seq has a gap");
            return run._board.Flash.Writes;
        }
        catch (InvalidOperationException broken)
        {
            throw new InvalidOperationException($"Cut at write {cutAtWrite}, leaving {tear}: {broken.Message}", broken);
        }
    }

    private void Play()
    {
        _board.Link.RefuseWith = LinkFault.NoNetwork;
        _board.Start();
        for (int walk = 0; walk < ScriptedWalks; walk++)
        {
            Direct(walk);
            Wait(20_000);
            _startByGap[FirstGapMs + walk] = Scripts.StartUtcMs + _board.Clock.NowMs + FirstGapMs + walk;
            for (int sensor = 0; sensor < 4; sensor++)
            {
                Fire(sensor, FirstGapMs + walk);
            }

            if (!_board.Flash.PowerIsOff)
            {
                _stored.Add(FirstGapMs + walk);
            }

            for (int motion = 0; motion < 4; motion++)
            {
                Fire(Kitchen, 7000);
            }

            Wait(10_000);
        }

        Wait(400_000);
        Wait(400_000);
    }

    private void Direct(int walk)
    {
        switch (walk)
        {
            case 10:
                _hasNetworkTime = true;
                _board.Clock.UtcMs = Scripts.StartUtcMs + _board.Clock.NowMs;
                break;
            case 20 or 230:
                _board.Link.RefuseWith = LinkFault.None;
                break;
            case 40:
                Deliver("config", [.. "id=1\n"u8, .. DeviceSettings.Encode(Home with { HomeAssistant = true })]);
                break;
            case 60:
                Deliver("command", Encoding.UTF8.GetBytes("""{"id":2,"cmd":"reboot"}"""));
                break;
            case 110:
                _board.Link.Break(LinkFault.Unreachable);
                break;
        }
    }

    private void Deliver(string topic, byte[] payload) => _board.Link.Deliver(new InboundMessage($"gait/v1/{Home.Name}/{topic}", payload));

    private void Fire(int sensor, int afterMs)
    {
        _board.Fire(_board.Clock.NowMs + afterMs, sensor);
        _firingTimes.Add(Scripts.StartUtcMs + _board.Clock.NowMs);
    }

    /// <summary>Lets time pass, and brings the power back if it has failed. The clock is then unset until the next wait.</summary>
    private void Wait(int ms)
    {
        if (_hasNetworkTime)
        {
            _board.Clock.UtcMs = Scripts.StartUtcMs + _board.Clock.NowMs;
        }

        _board.RunFor(ms);
        if (_board.Flash.PowerIsOff)
        {
            _board.Clock.UtcMs = 0;
            _board.Start();
        }
    }

    private void Check(PublishedMessage message)
    {
        if (message.Topic.EndsWith("/walk", StringComparison.Ordinal))
        {
            Walk walk = Payloads.Walk(message.Payload);
            int gapMs = walk.AtMs[1] ?? 0;
            Require(_startByGap.TryGetValue(gapMs, out long startMs) && walk.AtMs[3] == 3 * gapMs, "a walk is not one of the script");
            Require(walk.UtcMs is null || walk.UtcMs == startMs, "a walk has a wrong time");
            Require(Math.Abs(walk.SpeedMmS - (610_000 / gapMs)) <= 2, "a walk has a wrong speed");
            Require(!IsNew(message, walk.Epoch, walk.Seq) || _received.Add(gapMs), "a walk has two seqs");
        }
        else if (message.Topic.EndsWith("/events", StringComparison.Ordinal))
        {
            EventBatch batch = Payloads.Events(message.Payload);
            IsNew(message, batch.Epoch, batch.Seq);
            Require(batch.Firings.All(firing => _firingTimes.Contains(firing.UtcMs) && firing.Sensor[0] != '~'), "a firing is not one of the script");
        }
    }

    private bool IsNew(PublishedMessage message, string epoch, long seq)
    {
        _epochs.Add(epoch);
        bool isNew = _published.TryAdd((message.Topic, seq), message.Payload);
        Require(_published[(message.Topic, seq)].AsSpan().SequenceEqual(message.Payload), "a seq was used again");
        return isNew;
    }

    private void Require(bool kept, string otherwise)
    {
        if (!kept)
        {
            throw new InvalidOperationException($"{otherwise} (at {_board.Clock.NowMs} ms)");
        }
    }
}
