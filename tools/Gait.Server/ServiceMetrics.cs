using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Collecting;
using Gait.Server.Delivering;
using Gait.Server.Fleet;
using Gait.Server.Pages;
using Gait.Server.Watching;
using Prometheus;

namespace Gait.Server;

/// <summary>The Prometheus metrics, read afresh for each request. None names a home.</summary>
internal sealed class ServiceMetrics(
    ServiceOptions options, StatusWatch watch, DailyPass pass, CollectorWorker collecting, TimeProvider time)
{
    public const string ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;

    private static readonly TimeSpan LongestAnswer = TimeSpan.FromSeconds(5);

    private Task<bool> _probe = Task.FromResult(false);

    /// <summary>A database that hangs is asked only once, however many callers wait for it.</summary>
    public async Task<bool> DatabaseAnswersAsync()
    {
        if (collecting.Collector is { DatabaseAnswers: false })
        {
            return false;
        }

        Task<bool> probe = _probe = _probe.IsCompleted ? Task.Run(Probe) : _probe;
        return await Task.WhenAny(probe, Task.Delay(LongestAnswer)) == probe && await probe;
    }

    public async Task<byte[]> ExportAsync()
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        bool answers = await DatabaseAnswersAsync();
        StoreCounts counts = collecting.Collector?.StoreCounts ?? new StoreCounts();
        metrics.CreateGauge("gait_broker_connected", "1 while the collector is subscribed at the broker.")
            .Set(watch.BrokerConnected ? 1 : 0);
        metrics.CreateGauge("gait_database_up", "1 while the database answers.").Set(answers ? 1 : 0);
        metrics.CreateCounter("gait_messages_total", "Messages that this instance has committed.").IncTo(counts.Messages);
        metrics.CreateCounter("gait_walks_total", "New walks among them.").IncTo(counts.Walks);
        metrics.CreateCounter("gait_messages_set_aside_total", "Messages that went to the table rejected.").IncTo(counts.SetAside);
        metrics.CreateCounter("gait_analyses_total", "Analyses of one home that this instance has finished.").IncTo(pass.Analysed);
        if (answers)
        {
            using var database = Database.Open(options.Db);
            AddFleet(metrics, database.Session);
            AddProgress(metrics, database.Session);
        }

        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        return text.ToArray();
    }

    private bool Probe()
    {
        try
        {
            Database.Open(options.Db).Dispose();
            return true;
        }
        catch (Exception e) when (e is JobFailedException or BadInputException)
        {
            return false;
        }
    }

    private void AddFleet(MetricFactory metrics, Session session)
    {
        List<FleetRow> homes = FleetRow.ReadAll(session, watch.Homes);
        Gauge byState = metrics.CreateGauge("gait_homes", "Homes that are not retired, by their gateway's state.", "state");
        foreach (GatewayState state in Enum.GetValues<GatewayState>())
        {
            byState.WithLabels(Wording.Word(state)).Set(homes.Count(home => home.State == state));
        }

        metrics.CreateGauge("gait_homes_needing_attention", "Homes that the fleet page flags.")
            .Set(homes.Count(home => home.NeedsAttention));
        Gauge open = metrics.CreateGauge("gait_alarms_open", "Homes' alarms that have neither ended nor been acknowledged.", "kind");
        foreach (string kind in AlarmKind.All)
        {
            open.WithLabels(kind).Set(homes.Sum(home => home.Alarms.Count(alarm => alarm.Kind == kind)));
        }

        metrics.CreateGauge("gait_analyses_failing", "Homes whose last analysis failed.").Set(homes.Count(home => home.AnalysisFailed));
    }

    private void AddProgress(MetricFactory metrics, Session session)
    {
        long nowMs = time.NowMs();
        metrics.CreateGauge("gait_analyses_due", "Homes that wait to be analysed.").Set(WatchTable.CountDue(session, nowMs));
        metrics.CreateGauge("gait_analysis_oldest_age_seconds", "How long ago the home that has waited longest was analysed.")
            .Set((nowMs - (WatchTable.OldestAnalysisMs(session) ?? nowMs)) / 1000.0);
        Gauge pending = metrics.CreateGauge("gait_deliveries_pending", "Alarms that a channel has yet to send.", "channel");
        Gauge age = metrics.CreateGauge("gait_delivery_oldest_age_seconds", "How long ago the oldest of them was raised.", "channel");
        foreach (IGrouping<string, Backlog> kind in
            DeliveryTable.Backlogs(session, options.Channels).GroupBy(one => Channels.KindOf(one.Channel)))
        {
            pending.WithLabels(kind.Key).Set(kind.Max(backlog => backlog.Count));
            age.WithLabels(kind.Key).Set(Math.Max(0, nowMs - (kind.Min(backlog => backlog.OldestMs) ?? nowMs)) / 1000.0);
        }
    }
}
