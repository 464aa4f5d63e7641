using System.Diagnostics;
using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Microsoft.Extensions.Logging;
using DateTimeZone = NodaTime.DateTimeZone;

namespace Gait.Server.Watching;

/// <summary>Analyses each home at the start and after each of its days, one home at a time, and raises what it finds.</summary>
internal sealed class DailyPass(ServiceOptions options, TimeProvider time, ILogger<DailyPass> log) : Job(options, log)
{
    // Each turn costs two commits, for which a collector on the same SQLite file has to wait.
    private const int HomesPerTurn = 32;
    private const long RetryMs = LocalCalendar.HourMs;

    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan IdlePause = TimeSpan.FromSeconds(1);

    private bool _started;
    private long _reported;
    private long _busySince;

    public override string Name => "The analysis";

    /// <summary>How many analyses this instance has finished.</summary>
    public long Analysed { get; private set; }

    public override TimeSpan Step(Database database, CancellationToken stop)
    {
        Session session = database.Session;
        if (!_started)
        {
            session.InTurn(() => WatchTable.AskForAll(session));
            _started = true;
        }

        if (!WatchTable.AnyDue(session, time.NowMs()))
        {
            ReportPass();
            return IdlePause;
        }

        long start = Stopwatch.GetTimestamp();
        _busySince = Analysed == _reported ? start : _busySince;
        List<string> homes = session.InTurn(() => WatchTable.Take(session, time.NowMs(), HomesPerTurn));
        List<PassResult> results =
        [
            .. homes.TakeWhile((_, index) => index == 0 || (Stopwatch.GetElapsedTime(start) < LongestTurn && !stop.IsCancellationRequested))
                .Select(home => Analyse(database, home)),
        ];
        List<Alarm> raised = session.InTurn(() =>
        {
            homes.Skip(results.Count).ToList().ForEach(home => WatchTable.GiveBack(session, home));
            return results.SelectMany(result => Save(session, result)).ToList();
        });
        Analysed += results.Count;
        raised.ForEach(alarm => Log.LogInformation("Raised {Alarm}.", alarm.Id));
        return TimeSpan.Zero;
    }

    private PassResult Analyse(Database database, string home)
    {
        long nowMs = time.NowMs();
        long? fileMs = WatchTable.StatedStamp(database.Session, home);
        DateTimeZone zone = database.ZoneOf(home);
        var calendar = new LocalCalendar(zone);
        long untilMs = database.AnalysedUntilMs(home, calendar, nowMs);
        long? lastWalkMs = database.Session.Number("SELECT max(time_ms) FROM walks WHERE home = $1 AND time_ms < $2", home, untilMs);
        var result = new PassResult(home, nowMs, zone, untilMs, calendar.RangeOf(calendar.DateOf(nowMs)).UntilUtcMs, lastWalkMs, fileMs);
        try
        {
            HomeAnalyses analyses = database.Analyses(database.HomeOrStandIn(home), Period.All with { UntilUtcMs = untilMs });
            return result with { Figures = HomeFigures.Of(analyses).ToJson(), Conditions = [.. analyses.Conditions] };
        }
        catch (Exception e) when (e is not JobFailedException)
        {
            // One home's strange records must not leave all the others unwatched.
            Log.LogError(e, "The analysis of {Home} failed: {Cause}", home, e.Message);
            return result with { Failure = e.Message, DueMs = Math.Min(result.DueMs, nowMs + RetryMs) };
        }
    }

    private List<Alarm> Save(Session session, PassResult result)
    {
        long? throughMs = WatchTable.AnalysedThroughMs(session, result.Home);
        if (WatchTable.Save(session, result, time.NowMs()) is not { } sinceMs || result.Failure is not null)
        {
            return [];
        }

        var ledger = new AlarmLedger(session, result.Home, result.Zone, sinceMs, time.NowMs(), Options.Channels);
        ledger.NoteAnalysed(result.Conditions, throughMs);
        return ledger.Raised;
    }

    private void ReportPass()
    {
        if (Analysed > _reported)
        {
            double seconds = Stopwatch.GetElapsedTime(_busySince).TotalSeconds;
            Log.LogInformation("Analysed {Homes} in {Seconds} s.", Wording.Count(Analysed - _reported, "home"), Wording.Number(seconds, 1));
            _reported = Analysed;
        }
    }
}
