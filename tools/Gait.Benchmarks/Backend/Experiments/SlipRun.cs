using System.Text;
using Gait.Data.Storage;
using Gait.Model.Messages;

namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>Two homes, a broker and a collector through an hour of one to four faults, and half an hour in which to recover.</summary>
internal sealed class SlipRun : IDisposable
{
    /// <summary>2026-03-02T08:00:00Z.</summary>
    public const long StartUtcMs = 1_772_438_400_000;

    private const long TickMs = 30_000;
    private const int TroubledTicks = 120;
    private const int CalmTicks = 60;
    private const long DayMs = 86_400_000;

    private static readonly long[] ClockErrorsMs = [-3 * DayMs, 3 * DayMs, 3650 * DayMs, -3650 * DayMs];

    private readonly Random _random;
    private readonly string _db;
    private readonly SimulatedBroker _broker = new();
    private readonly SimulatedCollector _collector;
    private readonly List<MeasuredWalk> _walks = [];
    private readonly List<(int Tick, string Text, Action Act)> _script = [];
    private readonly SlipOutcome _outcome;
    private long _nowMs;

    /// <param name="seed">Decides everything.</param>
    /// <param name="emptyDb">A database with nothing in it. The run works on a copy beside it.</param>
    /// <param name="slips">The faults; by default drawn from the seed.</param>
    public SlipRun(int seed, string emptyDb, IReadOnlyList<Slip>? slips = null)
    {
        _random = new Random(seed);
        _db = $"{emptyDb}.{Guid.NewGuid():N}";
        File.Copy(emptyDb, _db);
        _collector = new SimulatedCollector(_db, _broker);
        Slip[] all = Enum.GetValues<Slip>();
        _random.Shuffle(all);
        _outcome = new SlipOutcome(seed, slips ?? all[.._random.Next(1, 5)]);
    }

    /// <summary>The faults, the walks, what the collector stored and what it said, in the order of time.</summary>
    public IEnumerable<string> Story => _walks.Select(walk => (walk.AtMs, Text: $"walk {walk.GapMs} in {walk.Home}"))
        .Concat(_script.Select(step => (AtMs: step.Tick * TickMs, step.Text)))
        .Concat(_collector.Heard.Select(
            heard => (AtMs: heard.StoredMs, Text: $"{heard.Message.Topic} {Encoding.UTF8.GetString(heard.Message.Payload)}")))
        .OrderBy(line => line.AtMs)
        .Select(line => $"{line.AtMs / 1000,5} s  {line.Text}")
        .Concat(_collector.Warnings);

    /// <summary>Homes that share a board or a name have the same first letter.</summary>
    public static char SiteOf(string home) => home[0];

    public SlipOutcome Run()
    {
        SimulatedGateway troubled = Add("a1", "a1");
        Add("b1", "b1");
        foreach (Slip slip in _outcome.Slips)
        {
            int from = _random.Next(2, TroubledTicks - 45);
            (Action begin, Action end) = Script(slip, troubled);
            _script.AddRange((from, $"{slip} begins", begin), (from + _random.Next(4, 45), $"{slip} ends", end));
        }

        for (int tick = 0; tick < TroubledTicks + CalmTicks; tick++)
        {
            _script.FindAll(step => step.Tick == tick).ForEach(step => step.Act());
            _nowMs += TickMs;
            foreach (SimulatedGateway gateway in _broker.Gateways.FindAll(gateway => gateway.IsAlive))
            {
                _broker.Admit(gateway);
                if (tick < TroubledTicks && _random.Next(gateway.Name == "b1" ? 30 : 7) == 0)
                {
                    _walks.Add(new MeasuredWalk(500 + _walks.Count, gateway.Hallway, gateway.Name, gateway.Board.Clock.NowMs, gateway)
                    {
                        IsInMemory = gateway.Board.Flash.WritesFail,
                    });
                    gateway.Measure(_walks[^1].GapMs);
                }

                gateway.Board.Step();
                gateway.Board.RunUntil(_nowMs);
            }

            _collector.Run(_nowMs);
        }

        using Database database = _collector.Open();
        new SlipAudit(database, _walks, _collector, _outcome).Run(StartUtcMs + _nowMs);
        return _outcome;
    }

    public void Dispose()
    {
        _collector.Dispose();
        File.Delete(_db);
    }

    private static void Nothing()
    {
    }

    private static Action IfAlive(SimulatedGateway gateway, Action act) => () => (gateway.IsAlive ? act : Nothing)();

    private static void NoteDestroyed(SimulatedGateway gateway, IEnumerable<MeasuredWalk> walks)
    {
        foreach (MeasuredWalk walk in walks.Where(walk => walk.Gateway == gateway))
        {
            walk.DestroyedMs ??= gateway.Board.Clock.NowMs;
        }
    }

    private SimulatedGateway Add(string name, string hallway)
    {
        _broker.Gateways.Add(new SimulatedGateway(_broker, name, hallway, _random.Next(), _nowMs));
        return _broker.Gateways[^1];
    }

    private (Action Begin, Action End) Script(Slip slip, SimulatedGateway gateway)
    {
        long errorMs = ClockErrorsMs[_random.Next(ClockErrorsMs.Length)];
        string name = gateway.Name;
        return slip switch
        {
            Slip.NetworkDown => (() => gateway.NetworkFaults++, () => gateway.NetworkFaults--),
            Slip.PowerCut => (IfAlive(gateway, () => CutPower(gateway)), Nothing),
            Slip.BrokerForgets => (_broker.Stop, _broker.Start),
            Slip.AccessListDropsWalks => (() => _broker.DropsWalksOf.Add(name), () => _broker.DropsWalksOf.Remove(name)),
            Slip.CollectorDownAndQueueFull => (() => StopCollector(1), () => StopCollector(-1)),
            Slip.DatabaseDown => (() => _collector.DatabaseFaults++, () => _collector.DatabaseFaults--),
            Slip.DatabaseRestored => RestoreDatabase(),
            Slip.CollectorClockWrong => (() => _collector.ClockOffMs = errorMs, () => _collector.ClockOffMs = 0),
            Slip.StartsWithWrongClock => (IfAlive(gateway, () => StartWithClock(gateway, errorMs)), () => gateway.SetClock(0)),
            Slip.ClockSteppedAndMended => (() => gateway.SetClock(errorMs), () => gateway.SetClock(0)),
            Slip.DiskFullThenRestart => (() => gateway.Board.Flash.WritesFail = true, () => EndFullDisk(gateway)),
            Slip.StateRestored => RestoreState(gateway),
            Slip.BoardMoved => (IfAlive(gateway, () => Move(gateway, "a2")), Nothing),
            Slip.SecondGateway => SecondGateway(name),
            Slip.AbsurdIds => (() => SendAbsurdIds(name), Nothing),
            Slip.AbsurdSeq => (() => SendAbsurdSeq(gateway), Nothing),
            Slip.GatewayDies => (Nothing, IfAlive(gateway, () => Kill(gateway))),
            _ => (Nothing, () => Erase(gateway)),
        };
    }

    private void StopCollector(int change)
    {
        _collector.Stops += change;
        _broker.QueueLimit = change > 0 ? 5 : int.MaxValue;
        _collector.Restart();
    }

    private void StartWithClock(SimulatedGateway gateway, long errorMs)
    {
        gateway.SetClock(errorMs);
        CutPower(gateway);
    }

    private void CutPower(SimulatedGateway gateway)
    {
        NoteWaitingDestroyed(gateway);
        gateway.CutPower();
    }

    private void EndFullDisk(SimulatedGateway gateway)
    {
        IfAlive(gateway, () =>
        {
            NoteWaitingDestroyed(gateway);
            gateway.Disconnect();
            gateway.Board.Gateway.Stop();
            gateway.Board.Flash.WritesFail = false;
            gateway.Board.Start("start");
        })();
    }

    /// <summary>While the flash fails, the walks since the fault began are in memory at best.</summary>
    private void NoteWaitingDestroyed(SimulatedGateway gateway)
    {
        if (gateway.Board.Flash.WritesFail)
        {
            NoteDestroyed(gateway, _walks.Where(walk => walk.IsInMemory));
        }
    }

    private void Kill(SimulatedGateway gateway)
    {
        NoteDestroyed(gateway, _walks);
        gateway.Die();
    }

    // The old home gets a new board. What the old board had already sent cannot be asked of it any more.
    private void Move(SimulatedGateway gateway, string home)
    {
        NoteWaitingDestroyed(gateway);
        NoteDestroyed(gateway, _walks.Where(walk => gateway.Sent.Contains(walk.GapMs)));
        string old = gateway.Name;
        gateway.MoveTo(home);
        Add(old, old);
    }

    private (Action, Action) SecondGateway(string name)
    {
        SimulatedGateway? second = null;
        return (() => second = Add(name, "a9"), () => Kill(second!));
    }

    private (Action, Action) RestoreState(SimulatedGateway gateway)
    {
        (Dictionary<string, byte[]> Files, string Name, int Walks) backup = ([], "", 0);
        void Restore()
        {
            if (gateway.Name == backup.Name)
            {
                NoteWaitingDestroyed(gateway);
                NoteDestroyed(gateway, _walks.Where((walk, index) => index >= backup.Walks || walk.IsInMemory));
                gateway.Restore(backup.Files);
            }
        }

        return (() => backup = (gateway.Backup(), gateway.Name, _walks.Count), IfAlive(gateway, Restore));
    }

    // The file is overwritten under the running collector. An erasure since the backup has to be repeated, so it is let go.
    private (Action, Action) RestoreDatabase()
    {
        (byte[] File, long AtMs, MeasuredWalk[] Erased) backup = ([], 0, []);
        void Restore()
        {
            File.WriteAllBytes(_db, backup.File);
            _collector.Heard.RemoveAll(heard => heard.StoredMs > backup.AtMs);
            _walks.ForEach(walk => walk.IsErased = backup.Erased.Contains(walk));
        }

        return (() => backup = (File.ReadAllBytes(_db), _nowMs, [.. _walks.Where(walk => walk.IsErased)]), Restore);
    }

    private void SendAbsurdIds(string home)
    {
        for (int i = 0; i < 10; i++)
        {
            _broker.Command(home, GatewayCommand.Health.Encode(((StartUtcMs + _nowMs) * 1000) + i));
        }
    }

    private void SendAbsurdSeq(SimulatedGateway gateway)
    {
        if (_collector.Heard.FindLast(
            heard => heard.Message.Sender == gateway && heard.Message.Topic == Topics.Of(gateway.Name, Topics.Health))
            is { Message: { } health })
        {
            long seq = new long[] { 4_000_000_000, 2_000_000_000, 5000 }[_random.Next(3)];
            string walk = $$"""
                {"epoch":"{{Payloads.Health(health.Payload).Epoch}}","seq":{{seq}},"t":{{StartUtcMs + _nowMs}},
                "dir":1,"v":900,"at":[0,1,2,3],"flags":0}
                """;
            _broker.Publish(
                new BrokerMessage(Topics.Of(gateway.Name, Topics.Walk), Encoding.UTF8.GetBytes(walk), _nowMs, null), retain: false);
        }
    }

    // The gateway loses power meanwhile, so it sends again what it had not noted as acknowledged.
    private void Erase(SimulatedGateway gateway)
    {
        using (Database database = _collector.Open())
        {
            HashSet<int?> stored = [.. database.ReadWalks(gateway.Name, Period.All).Select(walk => walk.AtMs[1])];
            _walks.ForEach(walk => walk.IsErased |= stored.Contains(walk.GapMs));
            _walks.ForEach(walk => walk.PredatesErasure |= walk.Home == gateway.Name || walk.Name == gateway.Name);
            Erasure.Erase(database, gateway.Name, StartUtcMs + _nowMs);
        }

        IfAlive(gateway, () => CutPower(gateway))();
    }
}
