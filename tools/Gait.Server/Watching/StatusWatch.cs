using System.Diagnostics;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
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
        Dictionary<string, long> heardMs = LastHeard(session);
        Dictionary<string, long> sinceMs = WatchTable.Since(session);
        List<string> outdated = WatchTable.Outdated(session);
        Tell(session.InTurn(() =>
        {
            if (Homes.Keys.Any(home => !sinceMs.ContainsKey(home)))
            {
                WatchTable.Enrol(session, nowMs);
            }

            outdated.ForEach(home => WatchTable.AskFor(session, home));
            return _outage.Look(session, connected, heardMs.Values);
        }));

        ILookup<string, Alarm> current = AlarmTable.Current(session).ToLookup(alarm => alarm.Home);
        List<(string Home, List<Concern> Concerns)> changed = [];
        foreach (HomeStatus status in Homes.Values)
        {
            long? heard = heardMs.TryGetValue(status.Home, out long ms) ? ms : null;
            bool isNew = nowMs - sinceMs.GetValueOrDefault(status.Home, nowMs) < LocalCalendar.HourMs;
            List<Concern> concerns =
            [
                .. StatusConcerns.Of(status, heard, isNew ? LastLossMs(session, status) : null, nowMs, current[status.Home]).Where(concern =>
                    concern.Kind != AlarmKind.Silent || _outage.IsOwnSilence(heard)
                    || current[status.Home].Any(alarm => alarm.Subject == concern.Subject)),
            ];
            if (AlarmLedger.Differs(concerns, current[status.Home], nowMs))
            {
                changed.Add((status.Home, concerns));
            }
        }

        foreach ((string Home, List<Concern> Concerns)[] some in changed.Chunk(HomesPerTurn))
        {
            Tell(session.InTurn(() => some.SelectMany(home => Note(database, home.Home, home.Concerns)).ToList()));
        }

        return TimeSpan.FromSeconds(Math.Clamp(PauseFactor * Stopwatch.GetElapsedTime(start).TotalSeconds, ShortestPauseS, LongestPauseS));
    }

    // Of a gateway that was offline before anything was collected, only the time of its will is known.
    private Dictionary<string, long> LastHeard(Session session)
    {
        Dictionary<string, long> willMs = session
            .Query("SELECT home, since_ms FROM status WHERE state = 'offline'", row => (row.GetString(0), row.GetInt64(1)))
            .ToDictionary();
        return Homes.Values
            .Where(home => home.LastHeard is not null || willMs.ContainsKey(home.Home))
            .ToDictionary(home => home.Home, home => home.LastHeard?.ToUnixTimeMilliseconds() ?? willMs[home.Home]);
    }

    // The time of the record that follows the last gap, by which a loss from before the home was watched is known as history.
    private static long? LastLossMs(Session session, HomeStatus status) => status.Walks.Lost + status.Batches.Lost == 0
        ? null
        : new[] { StreamKey.Walks, StreamKey.Events }.Max(stream => session.Number(
            $"""
            SELECT max(r.time_ms) FROM lost l
            JOIN {StreamKey.TableOf(stream)} r ON r.home = l.home AND r.epoch = l.epoch AND r.seq = l.to_seq + 1
            WHERE l.home = $1 AND l.stream = $2
            """,
            status.Home,
            stream));

    private List<Alarm> Note(Database database, string home, List<Concern> concerns)
    {
        if (WatchTable.Hold(database.Session, home) is not { } sinceMs)
        {
            return [];
        }

        var ledger = new AlarmLedger(database.Session, home, database.ZoneOf(home), sinceMs, time.NowMs(), Options.Channels);
        ledger.NoteStanding(concerns);
        return ledger.Raised;
    }

    private void Tell(List<Alarm> raised) => raised.ForEach(alarm => Log.LogInformation("Raised {Alarm}.", alarm.Id));
}
