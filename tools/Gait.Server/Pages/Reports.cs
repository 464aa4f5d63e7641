using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Time;
using Gait.Server.Report;
using Gait.Server.Watching;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Pages;

/// <param name="Html">What the report has written and escaped.</param>
/// <param name="Failure">Why there is none.</param>
internal sealed record ReportBody(string Html, string? Failure);

/// <summary>Makes the homes' reports, one at a time: years of firings take seconds, and hundreds of megabytes.</summary>
internal sealed class Reports(ServiceOptions options, TimeProvider time, ILogger<Reports> log)
{
    /// <summary>Long enough to acknowledge a few alarms without waiting for the same report after each.</summary>
    private const long KeptMs = 2 * 60_000;

    private readonly Lock _making = new();
    private (object Version, long MadeMs, ReportBody Body)? _last;

    public Task<ReportBody> BodyAsync(FleetRow home, CancellationToken cancel) =>
        Task.Factory.StartNew(() => Body(home, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private ReportBody Body(FleetRow home, CancellationToken cancel)
    {
        lock (_making)
        {
            cancel.ThrowIfCancellationRequested();
            object version = (home.Home, home.Analysed, home.LastWalk);
            if (_last is not { } last || !last.Version.Equals(version) || time.NowMs() - last.MadeMs > KeptMs)
            {
                _last = last = (version, time.NowMs(), Make(home));
            }

            return last.Body;
        }
    }

    private ReportBody Make(FleetRow home)
    {
        using var database = Database.Open(options.Db);
        try
        {
            var page = new ReportPage(database.Analyses(database.HomeOrStandIn(home.Home), Period.All))
            {
                MadeUtcMs = time.NowMs(),
                Simulated = options.Simulated,
                Live = home.Live,
            };
            return new ReportBody(page.Body(), Failure: null);
        }
        catch (Exception e) when (e is not JobFailedException)
        {
            // The alarms above it must stay within reach.
            log.LogError(e, "The report of {Home} failed: {Cause}", home.Home, e.Message);
            return new ReportBody(Html: "", e.Message);
        }
    }
}
