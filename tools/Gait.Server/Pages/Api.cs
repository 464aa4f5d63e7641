using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Server.Alarms;
using Gait.Server.Exports.Study;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Gait.Server.Pages;

/// <summary>The routes for programs.</summary>
internal static class Api
{
    private static readonly string[] Reading = [HttpMethods.Get, HttpMethods.Head];
    private static readonly JsonSerializerOptions Json = new(JsonStyle.Options) { WriteIndented = false };

    public static void MapApi(this IEndpointRouteBuilder routes, WebSettings settings)
    {
        RouteGroupBuilder api = routes.MapGroup("/api").WithTags("Study");
        api.MapMethods("/homes", Reading, Homes).WithName("homes").WithSummary("The homes and their figures")
            .Produces<HomeList>().TakesFleetQuery();
        api.MapMethods("/alarms", Reading, Alarms).WithName("alarms").WithSummary("The alarms, newest first").Produces<AlarmList>();
        foreach (StudyTable table in (StudyTable[])[StudyTables.Walks, StudyTables.Days])
        {
            Task<IResult> RowsAsync(string home, HttpRequest request, StudyApi study) => study.RowsAsync(table, home, request);
            api.MapMethods($"/homes/{{home}}/{table.Name}", Reading, RowsAsync).WithName(table.Name).ProducesRows(table);
        }

        routes.MapGet("/study.zip", (HttpRequest request, StudyApi study) => study.PackageAsync(request));
        routes.MapOpenApi("/openapi.json");
        routes.MapMethods("/healthz", Reading, HealthAsync).AllowAnonymous();
        RouteHandlerBuilder metrics = routes.MapMethods("/metrics", Reading, MetricsAsync);
        if (settings.TakesToken)
        {
            // The pages are on loopback, and a scraper could not follow a token that changes at each start.
            metrics.AllowAnonymous();
        }
    }

    private static IResult Homes(HttpRequest request, Database database, StatusWatch watch)
    {
        var query = Typed.Query(request, FleetQuery.Parse);
        List<FleetRow> homes = query.Select(FleetRow.ReadAll(database.Session, watch.Homes));
        return Results.Json(new HomeList(query.Page is { } page ? FleetQuery.OnPage(homes, page) : homes, homes.Count), Json);
    }

    private static IResult Alarms(string? home, Database database, ServiceWatch service)
    {
        List<Alarm> stored = home is null ? AlarmTable.All(database.Session) : AlarmTable.Of(database.Session, Typed.Storable(home));
        ILookup<string, AlarmNote> notes = AlarmNotes.Of(database.Session, stored);
        stored = stored.ConvertAll(alarm => alarm with { Notes = [.. notes[alarm.Id]] });
        return Results.Json(new AlarmList(home is null or Alarm.Fleet ? service.Notices.Concat(stored) : stored), Json);
    }

    private static async Task<IResult> MetricsAsync(ServiceMetrics metrics) =>
        Results.Bytes(await metrics.ExportAsync(), ServiceMetrics.ContentType);

    private static async Task<IResult> HealthAsync(CollectorWorker collecting, ServiceMetrics metrics, ServiceWatch service)
    {
        (bool broker, bool database) = (collecting.IsConnected, service.StorageTrouble is null && await metrics.DatabaseAnswersAsync());
        return Results.Text(
            $"broker: {(broker ? "ok" : "no answer")}\ndatabase: {(database ? "ok" : "no answer")}\n",
            statusCode: broker && database ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }

    private sealed record HomeList(IEnumerable<FleetRow> Homes, int Total);

    private sealed record AlarmList(IEnumerable<Alarm> Alarms);
}
