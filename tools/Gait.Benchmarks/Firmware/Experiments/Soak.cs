using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using GatewayFirmware.Time;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>
/// A gateway left alone in simulated time, with outages of up to 20 days, lost acknowledgements, power cuts and clock steps.
/// It throws unless each walk arrives, in order, with its own speed and a time that is right or null.
/// </summary>
internal sealed class Soak
{
    private const int MaxClockErrorMs = 30_000;

    private static readonly byte[][] Frames =
        [[0x74, 0x8B, 0x00, 0xFF], [0x74, 0x8B, 0x08, 0xF7], [0x74, 0x8B, 0x40, 0xBF], [0x74, 0x8B, 0x48, 0xB7], [0x44, 0xBB, 0x00, 0xFF]];

    private readonly EmulatedBoard _board;
    private readonly Random _random;
    private readonly int _walksPerDay;
    private readonly int _motionsPerWalk;

    /// <summary>Walks made and not yet received. One during which the power failed need not have been stored.</summary>
    private readonly Queue<(int GapMs, long UtcMs, bool Stored)> _awaited = new();

    private (int GapMs, long UtcMs, bool Stored)? _making;
    private long _outageEndMs;

    public Soak(int seed, int walksPerDay, int motionsPerWalk)
    {
        _random = new Random(seed);
        _walksPerDay = walksPerDay;
        _motionsPerWalk = motionsPerWalk;
        _board = new EmulatedBoard(DeviceSettings.Encode(SampleHomes.Flat()), new CallbackSubscriber(Check), seed);
        _board.Start();
    }

    public long Made { get; private set; }

    public long Received { get; private set; }

    public long Repeats { get; private set; }

    public long Undated { get; private set; }

    public int Outages { get; private set; }

    public int ClockSteps { get; private set; }

    public int Boots => _board.Starts;

    public int FlashBytes => _board.Flash.UsedBytes;

    public void Run(int days)
    {
        for (long walks = (long)days * _walksPerDay; walks > 0; walks--)
        {
            long nextMs = _board.Clock.NowMs + (Millis.Day / _walksPerDay);
            Misbehave();
            Walk();
            for (int motion = 0; motion < _motionsPerWalk; motion++)
            {
                Burst(Frames[^1], _board.Clock.NowMs + 12_000);
            }

            _board.RunUntil(nextMs);
        }
    }

    /// <summary>Mends everything, and requires that no stored walk is still missing.</summary>
    public void Finish()
    {
        _board.Flash.CutAtWrite = 0;
        _outageEndMs = 0;
        Mend();
        _board.RunFor(Millis.Hour);
        Require(!_awaited.Any(walk => walk.Stored), "stored walks never arrived");
    }

    private static void Require(bool kept, string otherwise)
    {
        if (!kept)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    private bool OncePerDays(double days) => _random.NextDouble() * days * _walksPerDay < 1;

    private void Misbehave()
    {
        Mend();
        LoopbackLink link = _board.Link;
        if (_board.Clock.NowMs >= _outageEndMs && OncePerDays(10))
        {
            Outages++;
            _outageEndMs = _board.Clock.NowMs + (long)(20 * Millis.Day * Math.Pow(_random.NextDouble(), 6));
            int kind = _random.Next(4);
            link.LosesMessages = kind == 0;
            link.LosesAcknowledgements = kind == 1;
            link.Break(kind == 2 ? LinkFault.NoNetwork : kind == 3 ? LinkFault.CertificateExpired : LinkFault.None);
        }

        if (OncePerDays(7))
        {
            _board.Flash.CutAtWrite = _board.Flash.Writes + _random.Next(1, 8);
            _board.Flash.CutKeepsBytes = _random.Next(40);
        }
    }

    private void Mend()
    {
        if (_board.Flash.PowerIsOff)
        {
            _board.Clock.UtcMs = 0;
            _board.Start();
        }

        if (_board.Clock.NowMs >= _outageEndMs)
        {
            (_board.Link.RefuseWith, _board.Link.LosesMessages, _board.Link.LosesAcknowledgements) = (LinkFault.None, false, false);
        }
    }

    private void Walk()
    {
        int gapMs = 600 + (int)(Made++ % 997);
        long startMs = _board.Clock.NowMs + 1000;
        for (int sensor = 0; sensor < 4; sensor++)
        {
            Burst(Frames[sensor], startMs + (sensor * gapMs));
            if (sensor == 1 && _board.Link.RefuseWith != LinkFault.NoNetwork)
            {
                // SNTP steps the clock, either way, in the middle of the walk.
                ClockSteps++;
                _board.Clock.UtcMs = Scripts.StartUtcMs + _board.Clock.NowMs + _random.Next(-MaxClockErrorMs, MaxClockErrorMs);
            }
        }

        // The walk arrives while time passes, so it is awaited first, and counted as stored only if the power then holds.
        _making = (gapMs, Scripts.StartUtcMs + startMs, false);
        _board.RunFor(1500);
        if (_making is { } walk)
        {
            _awaited.Enqueue(walk with { Stored = !_board.Flash.PowerIsOff });
            _making = null;
        }
    }

    private void Burst(byte[] frame, long atMs)
    {
        for (int copy = 0; copy < 5; copy++)
        {
            _board.Receive(atMs + (copy * 110), frame);
        }
    }

    private void Check(PublishedMessage message)
    {
        if (!message.Topic.EndsWith("/walk", StringComparison.Ordinal))
        {
            return;
        }

        Walk walk = Payloads.Walk(message.Payload);
        if (walk.Seq <= Received)
        {
            Repeats++;
            return;
        }

        Require(walk.Seq == ++Received, $"seq jumped to {walk.Seq}");
        while (_awaited.TryPeek(out var next) && !next.Stored && next.GapMs != walk.AtMs[1])
        {
            _awaited.Dequeue();
        }

        if (!_awaited.TryDequeue(out var made))
        {
            (made, _making) = (_making ?? default, null);
        }

        Require(walk.AtMs[1] == made.GapMs, $"walk {walk.Seq} is not the one that was next");
        Require(Math.Abs(walk.SpeedMmS - (610_000 / made.GapMs)) <= 2, $"walk {walk.Seq} has a wrong speed");
        Require(Math.Abs((walk.UtcMs ?? made.UtcMs) - made.UtcMs) <= MaxClockErrorMs, $"walk {walk.Seq} has a wrong time");
        Undated += walk.UtcMs is null ? 1 : 0;
    }
}
