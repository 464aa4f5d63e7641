using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Server.Collecting;

namespace Gait.Server.Fleet;

/// <summary>Reads, for all homes at once, what the collector has noticed about their gateways, clocks and rows.</summary>
internal sealed class CollectorFaults
{
    /// <summary>How long something is shown that needs no decision.</summary>
    private const long ShownMs = 7 * 86_400_000L;

    private readonly Session _session;
    private readonly long _nowMs;
    private readonly ILookup<string, (Quarantine Quarantine, long Walks, long? HeardMs)> _quarantines;
    private readonly ILookup<string, Fork> _forks;
    private readonly ILookup<string, GatewayRow> _gateways;
    private readonly Dictionary<string, long> _deferred;
    private readonly HashSet<string> _datedAhead;
    private readonly Dictionary<string, OverLimit> _overLimit;

    public CollectorFaults(Session session, long nowMs)
    {
        _session = session;
        _nowMs = nowMs;
        _quarantines = QuarantineTable.OnWalks(session).ToLookup(row => row.Quarantine.Home);
        _forks = ForkTable.Since(session, nowMs - ShownMs).ToLookup(fork => fork.Key.Home);
        _gateways = GatewayTable.Troubled(session).ToLookup(row => row.Home);
        _deferred = session.Read<(string, long)>("SELECT home, count(*) FROM deferred GROUP BY home").ToDictionary();
        _datedAhead = [.. session.Read<string>($"SELECT DISTINCT home FROM walks WHERE flags >= {(int)WalkFlag.DatedAhead}")];
        _overLimit = OverLimitTable.All(session).ToDictionary(row => row.Home);
    }

    /// <summary>Adds the faults, and the walks that no gap shows because the flash never took them.</summary>
    public HomeStatus AddTo(HomeStatus status, string? currentEpoch)
    {
        IEnumerable<GatewayRow> gateways = _gateways[status.Home];
        bool Waits(GatewayRow row) => status.State == GatewayState.Online && row.Epoch == currentEpoch;
        var unnumbered = new StreamLoss(
            Backlog: gateways.Where(Waits).Sum(row => row.Waiting),
            Missing: gateways.Where(row => !Waits(row) && row.Epoch == currentEpoch).Sum(row => row.Waiting),
            Lost: gateways.Sum(row => row.NeverStored + (row.Epoch == currentEpoch ? 0 : row.Waiting)));
        return status with { CollectorFaults = [.. Of(status, currentEpoch)], Walks = status.Walks + unnumbered };
    }

    private static Condition Fault(ConditionKind kind, string brief, string? cure = null) =>
        new(kind) { Brief = brief, Evidence = $"The collector reports {brief}.", Cure = cure ?? kind.Cure };

    private static Condition Of(Quarantine quarantine, long walks)
    {
        string choice = $"--home {quarantine.Home} --epoch {quarantine.Epoch}";
        string aside = $"{walks} walk(s) of epoch {quarantine.Epoch} set aside";
        return quarantine.Kind switch
        {
            Quarantine.SecondGateway => Fault(
                Catalogue.SecondGateway,
                $"two gateways under one name: {aside}",
                $"Give the newer gateway its own home's settings, and run `gait set-aside take {choice} --as ITS-HOME`. "
                + "If it is this home's, switch the other off and leave out --as."),
            Quarantine.Copied => Fault(
                Catalogue.CopiedState,
                $"two gateways on copies of one state: {aside}",
                $"Stop the copy, and give it an empty state folder. "
                + $"Then run `gait set-aside take {choice}`, or `drop` if the hallways differ."),
            _ => Fault(
                Catalogue.MovedBoard,
                $"board moved from {quarantine.OtherHome ?? "another home"}: {aside}",
                $"`gait set-aside take {choice} --as {quarantine.OtherHome ?? "ITS-HOME"}` "
                + "gives them to the home where they were measured."),
        };
    }

    private IEnumerable<Condition> Of(HomeStatus status, string? currentEpoch)
    {
        string home = status.Home;
        if (_deferred.TryGetValue(home, out long deferred))
        {
            yield return Fault(Catalogue.Locked, $"rows locked: {deferred} message(s) wait");
        }

        if (_overLimit.TryGetValue(home, out OverLimit? over))
        {
            Condition refused = Fault(Catalogue.OverLimit, $"over a limit: {over.Messages} message(s) refused");
            yield return refused with { Evidence = $"{Catalogue.OverLimit.Meaning} {over.Reason}", FromUtcMs = over.FirstMs };
        }

        foreach ((Quarantine quarantine, long walks, long? heardMs) in _quarantines[home])
        {
            bool matters = quarantine.Kind switch
            {
                Quarantine.SecondGateway => _nowMs - heardMs < LatestReports.QuietMs,
                Quarantine.Moved => false,
                _ => true,
            };
            if (matters || walks > 0)
            {
                yield return Of(quarantine, walks);
            }
        }

        if (_gateways[home].FirstOrDefault(row => row.Epoch == currentEpoch)?.SkewMs is { } skewMs)
        {
            yield return Fault(Catalogue.ClockWrong, $"clock {Spans.Describe(skewMs)} {(skewMs > 0 ? "ahead" : "behind")}");
        }

        bool mayBeAhead = _datedAhead.Contains(home) || status.LastWalk?.ToUnixTimeMilliseconds() > _nowMs + FutureTimes.ToleranceMs;
        if (mayBeAhead && FutureTimes.CountWalks(_session, home, _nowMs) is > 0 and long ahead)
        {
            yield return Fault(Catalogue.DatedAhead, $"{ahead} walk(s) dated in the future");
        }

        if (Replacement(home, currentEpoch) is { } replaced)
        {
            yield return replaced;
        }

        if (_forks[home].LastOrDefault(fork => fork.Key.Stream == StreamKey.Walks) is { } restored)
        {
            yield return Fault(
                Catalogue.Restored,
                $"state restored: seq used again from {restored.FromSeq}",
                $"The walks from there on are stored under epoch {restored.Key.InGeneration(restored.Generation).Epoch}. "
                + Catalogue.Restored.Cure);
        }
    }

    /// <summary>What a gateway measured after its last report is in no count, and its successor knows nothing of it.</summary>
    private Condition? Replacement(string home, string? currentEpoch)
    {
        GatewayRow? current = _gateways[home].FirstOrDefault(row => row.Epoch == currentEpoch);
        GatewayRow? old = _gateways[home]
            .Where(row =>
                row.Boot is not null && row.Epoch != currentEpoch && !_quarantines[home].Any(held => held.Quarantine.Epoch == row.Epoch))
            .MaxBy(row => row.Turn);
        if (current is null || old is null)
        {
            return null;
        }

        long startMs = Math.Min(current.HeardMs - (current.UptimeS * 1000), _session.Number(
            $"SELECT time_ms FROM walks WHERE home = $1 AND epoch = $2 AND flags & {(int)WalkFlag.ClockNotSynced} = 0 ORDER BY seq LIMIT 1",
            home,
            current.Epoch) ?? long.MaxValue);
        return startMs - old.HeardMs <= LatestReports.QuietMs || _nowMs - startMs >= ShownMs
            ? null
            : Fault(Catalogue.Replaced, $"walks may be missing: gateway replaced after {Spans.Describe(startMs - old.HeardMs)} unheard");
    }
}
