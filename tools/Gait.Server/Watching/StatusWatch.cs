using System.Diagnostics;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Fleet;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Watching;

/// <summary>Reads every home's status again and again. It takes new homes under watch, and raises silence, faults and losses.</summary>
internal sealed class StatusWatch(Func<bool> brokerConnected, ServiceOptions options, TimeProvider time, ILogger<StatusWatch> log)
    : Job(options, log)
{
    /// <summary>By this time after its start, the watch over a small fleet has raised all that it finds.</summary>
    public const long SettledMs = 10_000;

    // A large fleet takes seconds to read, so the pause grows with the time taken.
    private const int PauseFactor = 20;
    private const double ShortestPauseS = 2;
    private const double LongestPauseS = 30;
    private const int HomesPerTurn = 200;

    private readonly OutageWatch _outage = new(options, time);

    public override string Name => "Watching the homes";

    public bool BrokerConnected => brokerConnected();

    /// <summary>The status of each home that is not retired, as of the last step.</summary>
    public IReadOnlyDictionary<string, HomeStatus> Homes { get; private set; } = new Dictionary<string, HomeStatus>();

    public override TimeSpan Step(Database database, CancellationToken stop)
    {
        long start = Stopwatch.GetTimestamp();
        Session session = database.Session;
        (long nowMs, bool connected) = (time.NowMs(), BrokerConnected);
        Homes = FleetStatus.Read(database, nowMs).Homes.Where(home => home.Home != Alarm.Fleet).ToDictionary(home => home.Home);
        long[] heardMs = [.. Homes.Values.Select(home => home.HeardUtcMs).OfType<long>()];
        Dictionary<string, long> sinceMs = WatchTable.Since(session);
        List<string> outdated = WatchTable.Outdated(session);
        Tell(session.InTurn(() =>
        {
            if (Homes.Keys.Any(home => !sinceMs.ContainsKey(home)))
            {
                WatchTable.Enrol(session, nowMs);
            }

            WatchTable.MendDueTimes(session, nowMs);
            outdated.ForEach(home => WatchTable.AskFor(session, home));
            return _outage.Look(session, connected, heardMs);
        }));

        List<(string Home, List<Condition> Conditions)> changed = [];
        foreach (HomeStatus status in Homes.Values)
        {
            bool isNew = nowMs - sinceMs.GetValueOrDefault(status.Home, nowMs) < LocalCalendar.HourMs;
            List<Condition> conditions =
            [
                .. from condition in status.Live
                   where condition.Kind.Alarm != AlarmKind.Silent || _outage.IsOwnSilence(status.HeardUtcMs)
                       || status.Alarms.Any(alarm => alarm.Cause == condition.Kind)
                   select condition.Kind == Catalogue.Lost && isNew && LastLossMs(session, status.Home) is { } lossMs && lossMs < condition.FoundUtcMs
                       ? condition with { FoundUtcMs = lossMs }
                       : condition,
            ];
            if (AlarmLedger.Differs(conditions, status.Alarms, nowMs))
            {
                changed.Add((status.Home, conditions));
            }
        }

        foreach ((string Home, List<Condition> Conditions)[] some in changed.Chunk(HomesPerTurn))
        {
            Tell(session.InTurn(() => some.SelectMany(home => Note(database, home.Home, home.Conditions)).ToList()));
        }

        return TimeSpan.FromSeconds(Math.Clamp(PauseFactor * Stopwatch.GetElapsedTime(start).TotalSeconds, ShortestPauseS, LongestPauseS));
    }

    // The time of the record that follows the last gap, by which a loss from before the home was watched is known as history.
    private static long? LastLossMs(Session session, string home) =>
        new[] { StreamKey.Walks, StreamKey.Events }.Max(stream => session.Number(
            $"""
            SELECT max(r.time_ms) FROM lost l
            JOIN {StreamKey.TableOf(stream)} r ON r.home = l.home AND r.epoch = l.epoch AND r.seq = l.to_seq + 1
            WHERE l.home = $1 AND l.stream = $2
            """,
            home,
            stream));

    private List<Alarm> Note(Database database, string home, List<Condition> conditions)
    {
        if (WatchTable.Hold(database.Session, home) is not { } sinceMs)
        {
            return [];
        }

        var ledger = new AlarmLedger(database.Session, home, database.ZoneOf(home), sinceMs, time.NowMs(), Options.Channels);
        ledger.NoteStanding(conditions);
        return ledger.Raised;
    }

    private void Tell(List<Alarm> raised) => raised.ForEach(alarm => Log.LogInformation("Raised {Alarm}.", alarm.Id));
}
