using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Server.Alarms;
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
        routes.MapMethods("/api/homes", Reading, Homes);
        routes.MapMethods("/api/alarms", Reading, Alarms);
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
        return Results.Json(new { homes = query.Page is { } page ? FleetQuery.OnPage(homes, page) : homes, total = homes.Count }, Json);
    }

    private static IResult Alarms(string? home, Database database, ServiceWatch service)
    {
        List<Alarm> stored = home is null ? AlarmTable.All(database.Session) : AlarmTable.Of(database.Session, Typed.Storable(home));
        ILookup<string, AlarmNote> notes = AlarmNotes.Of(database.Session, stored);
        stored = stored.ConvertAll(alarm => alarm with { Notes = [.. notes[alarm.Id]] });
        return Results.Json(new { alarms = home is null or Alarm.Fleet ? service.Notices.Concat(stored) : stored }, Json);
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
}
