using System.Text.Json;
using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Time;
using Gait.Server.Report;
using Gait.Server.Report.Charts;
using Gait.Server.Watching;
using Microsoft.Extensions.Logging;
using DateInterval = NodaTime.DateInterval;
using LocalDate = NodaTime.LocalDate;

namespace Gait.Server.Pages;

/// <param name="Home">The home.</param>
/// <param name="Dates">The days to show.</param>
/// <param name="Methods">Whether the papers' other methods are wanted, in place of the verdict and the course.</param>
/// <param name="LinkOfDay">The address of a day's page.</param>
internal sealed record ReportRequest(FleetRow Home, (LocalDate? First, LocalDate? Last) Dates, bool Methods, Func<LocalDate, string> LinkOfDay);

/// <summary>What the report has written and escaped for a home's page.</summary>
internal sealed record ReportParts
{
    public string Summary { get; init; } = "";

    public string Body { get; init; } = "";

    /// <summary>Each day's figures in words, by its place on a chart's axis.</summary>
    public string DaysJson { get; init; } = "{}";

    public DateInterval? Chosen { get; init; }

    public DateInterval? Recorded { get; init; }

    /// <summary>Why there is no report.</summary>
    public string? Failure { get; init; }
}

/// <summary>
/// Makes the homes' reports from their stored days. The papers' methods take seconds, so they have a queue of their own and hold up
/// no verdict. The queues keep the memory in bounds when many people ask at once.
/// </summary>
internal sealed class Reports(ServiceOptions options, TimeProvider time, ILogger<Reports> log) : IDisposable
{
    /// <summary>Ten years. One wrongly dated walk can stretch a record over centuries.</summary>
    private const int MostDaysPointedAt = 3660;

    private readonly SemaphoreSlim _verdicts = new(Math.Max(2, Environment.ProcessorCount));
    private readonly SemaphoreSlim _methods = new(Math.Max(1, Environment.ProcessorCount / 2));

    public async Task<ReportParts> MakeAsync(ReportRequest request, CancellationToken cancel)
    {
        SemaphoreSlim queue = request.Methods ? _methods : _verdicts;
        await queue.WaitAsync(cancel);
        try
        {
            return await Task.Factory.StartNew(() => Make(request), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            queue.Release();
        }
    }

    public void Dispose()
    {
        _verdicts.Dispose();
        _methods.Dispose();
    }

    private ReportParts Make(ReportRequest request)
    {
        try
        {
            using var database = Database.Open(options.Db);
            return Write(database.Analyses(database.HomeOrStandIn(request.Home.Home), Period.All), request);
        }
        catch (Exception e) when (e is not JobFailedException)
        {
            // The alarms and the diary must stay within reach.
            log.LogError(e, "The report of {Home} failed: {Cause}", request.Home.Home, e.Message);
            return new ReportParts { Failure = e.Message };
        }
    }

    private ReportParts Write(HomeAnalyses analyses, ReportRequest request)
    {
        var page = new ReportPage(analyses)
        {
            MadeUtcMs = time.NowMs(),
            Simulated = options.Simulated,
            Dates = request.Dates,
            LinkOfDay = request.LinkOfDay,
        };
        var figures = new DayFigures(analyses);
        IEnumerable<LocalDate> days = page.Recorded?.Intersection(page.Chosen ?? page.Recorded) ?? Enumerable.Empty<LocalDate>();
        return new ReportParts
        {
            Summary = request.Methods ? "" : page.Summary(),
            Body = request.Methods ? page.Methods() : page.Course(),
            DaysJson = JsonSerializer.Serialize(days.TakeLast(MostDaysPointedAt).ToDictionary(day => (int)Chart.X(day), figures.InWords)),
            Chosen = page.Chosen,
            Recorded = page.Recorded,
        };
    }
}
