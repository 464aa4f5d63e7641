using System.Text.Json;
using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Diaries;
using Gait.Model.Time;
using Gait.Server.Report;
using Gait.Server.Report.Charts;
using Gait.Server.Watching;
using Microsoft.Extensions.Logging;
using DateInterval = NodaTime.DateInterval;
using LocalDate = NodaTime.LocalDate;

namespace Gait.Server.Pages;

/// <param name="Home">The home.</param>
/// <param name="Diary">Its stored entries, by which a change in them is noticed.</param>
/// <param name="Dates">The days to show.</param>
/// <param name="Methods">Whether the papers' other methods are wanted, in place of the verdict and the course.</param>
/// <param name="LinkOfDay">The address of a day's page.</param>
internal sealed record ReportRequest(
    FleetRow Home, List<DiaryEntry> Diary, (LocalDate? First, LocalDate? Last) Dates, bool Methods, Func<LocalDate, string> LinkOfDay);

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

/// <summary>Makes the homes' reports, one at a time: years of firings take seconds, and hundreds of megabytes.</summary>
internal sealed class Reports(ServiceOptions options, TimeProvider time, ILogger<Reports> log)
{
    /// <summary>Long enough to look at a few ranges of one home without waiting for the same analyses at each.</summary>
    private const long KeptMs = 2 * 60_000;

    /// <summary>Ten years. One wrongly dated walk can stretch a record over centuries.</summary>
    private const int MostDaysPointedAt = 3660;

    private readonly Lock _making = new();
    private (object Version, long MadeMs, HomeAnalyses Analyses)? _last;

    public Task<ReportParts> MakeAsync(ReportRequest request, CancellationToken cancel) =>
        Task.Factory.StartNew(() => Make(request, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private ReportParts Make(ReportRequest request, CancellationToken cancel)
    {
        lock (_making)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                return Write(AnalysesFor(request), request);
            }
            catch (Exception e) when (e is not JobFailedException)
            {
                // The alarms and the diary must stay within reach.
                log.LogError(e, "The report of {Home} failed: {Cause}", request.Home.Home, e.Message);
                return new ReportParts { Failure = e.Message };
            }
        }
    }

    private HomeAnalyses AnalysesFor(ReportRequest request)
    {
        FleetRow home = request.Home;
        object version = (home.Home, home.Analysed, home.LastWalk, string.Concat(request.Diary.Select(entry => entry.Id)));
        if (_last is not { } last || !last.Version.Equals(version) || time.NowMs() - last.MadeMs > KeptMs)
        {
            // One home's records at a time are held.
            _last = null;
            using var database = Database.Open(options.Db);
            _last = last = (version, time.NowMs(), database.Analyses(database.HomeOrStandIn(home.Home), Period.All));
        }

        return last.Analyses;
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
