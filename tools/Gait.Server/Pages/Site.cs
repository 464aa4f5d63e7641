using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using DateTimeZone = NodaTime.DateTimeZone;
using Instant = NodaTime.Instant;

namespace Gait.Server.Pages;

/// <summary>The routes. Each request opens the database for itself.</summary>
internal sealed class Site(ServiceOptions options, StatusWatch watch, ServiceMetrics metrics, Reports reports, TimeProvider time)
{
    private const string HtmlType = "text/html; charset=utf-8";

    private static readonly JsonSerializerOptions Json = new(JsonStyle.Options) { WriteIndented = false };

    private readonly string _formToken = ReadFormToken(options.Db);

    public void Map(IEndpointRouteBuilder routes)
    {
        void Get(string pattern, Func<HttpRequest, Task<IResult>> answer) =>
            routes.MapMethods(
                pattern, [HttpMethods.Get, HttpMethods.Head], async context => await (await answer(context.Request)).ExecuteAsync(context));

        Get("/", request => Task.FromResult(WithQuery(request, Fleet)));
        Get("/homes/{name?}", request => HomeAsync(request.RouteValues["name"] as string ?? request.Query["name"].ToString(), request));
        Get("/api/homes", request => Task.FromResult(WithQuery(request, HomesJson)));
        Get("/api/alarms", request => Task.FromResult(AlarmsJson(request.Query["home"])));
        Get("/metrics", async _ => Results.Bytes(await metrics.ExportAsync(), ServiceMetrics.ContentType));
        Get(Gate.HealthPath, _ => HealthAsync());
        routes.MapPost(Links.Acknowledge, async context => await (await AcknowledgeAsync(context)).ExecuteAsync(context));
    }

    private static IResult Message(int status, string title, string text, Markup? more = null) => Results.Text(
        Layout.Page(title, "one", Markup.Of($"<h1>{title}</h1><p>{text}</p>{more}")), HtmlType, statusCode: status);

    private static string ReadFormToken(string db)
    {
        using var database = Database.Open(db);
        return ServiceState.FormToken(database.Session);
    }

    // PostgreSQL takes no NUL in any text, and no name or id holds one.
    private static string Storable(string? text) => (text ?? "").Replace('\0', '\uFFFD');

    private IResult WithQuery(HttpRequest request, Func<Session, FleetQuery, IResult> answer)
    {
        FleetQuery query;
        try
        {
            query = FleetQuery.Parse(request.Query);
        }
        catch (BadInputException e)
        {
            return Results.Text(e.Message + "\n", statusCode: StatusCodes.Status400BadRequest);
        }

        using var database = Database.Open(options.Db);
        return answer(database.Session, query);
    }

    private IResult Fleet(Session session, FleetQuery query)
    {
        Alarm[] notices = [.. AlarmTable.Of(session, Alarm.Fleet).Where(notice => notice.Ended is null)];
        IEnumerable<string> failures = DeliveryTable.Backlogs(session, options.Channels)
            .Where(backlog => backlog.Failure is not null)
            .Select(backlog => $"{Wording.Count(backlog.Count, "alarm")} could not be sent by {backlog.Channel} yet. {backlog.Failure}")
            .Concat(watch.BrokerConnected || notices.Length > 0 ? [] : ["There is no connection to the broker, so no home is heard."]);
        var page = new FleetPage(FleetRow.ReadAll(session, watch.Homes), query, Instant.FromUnixTimeMilliseconds(time.NowMs()))
        {
            Simulated = options.Simulated,
            Notices = Markup.Of($"{new AlarmList(_formToken, DateTimeZone.Utc).Of(notices)}{failures.Select(Layout.Notice)}"),
        };
        return Results.Text(page.ToHtml(), HtmlType);
    }

    private IResult HomesJson(Session session, FleetQuery query)
    {
        List<FleetRow> homes = query.Select(FleetRow.ReadAll(session, watch.Homes));
        return Results.Json(new { homes = query.Page is { } page ? FleetQuery.OnPage(homes, page) : homes, total = homes.Count }, Json);
    }

    private IResult AlarmsJson(string? home)
    {
        using var database = Database.Open(options.Db);
        return Results.Json(
            new { alarms = home is null ? AlarmTable.All(database.Session) : AlarmTable.Of(database.Session, Storable(home)) }, Json);
    }

    private async Task<IResult> HomeAsync(string name, HttpRequest request)
    {
        List<Alarm> alarms;
        FleetRow? home;
        DateTimeZone zone;
        using (var database = Database.Open(options.Db))
        {
            name = Storable(name);
            alarms = AlarmTable.Of(database.Session, name);
            zone = database.ZoneOf(name);
            home = WatchTable.Read(database.Session, name) is [var watched]
                ? new FleetRow(watched, watch.Homes.GetValueOrDefault(name), alarms)
                : null;
        }

        if (home is null && name != Alarm.Fleet)
        {
            return Message(StatusCodes.Status404NotFound, "No such home", $"No home named {name} is watched.");
        }

        Markup report = home is null ? Markup.None : await reports.BodyAsync(home, request.HttpContext.RequestAborted);
        return Results.Text(HomePage.ToHtml(name, home, alarms, new AlarmList(_formToken, zone), report), HtmlType);
    }

    private async Task<IResult> HealthAsync()
    {
        (bool broker, bool database) = (watch.BrokerConnected, await metrics.DatabaseAnswersAsync());
        return Results.Text(
            $"broker: {(broker ? "ok" : "no answer")}\ndatabase: {(database ? "ok" : "no answer")}\n",
            statusCode: broker && database ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }

    private async Task<IResult> AcknowledgeAsync(HttpContext context)
    {
        IFormCollection form;
        try
        {
            form = context.Request.HasFormContentType ? await context.Request.ReadFormAsync(context.RequestAborted) : FormCollection.Empty;
        }
        catch (InvalidDataException)
        {
            return Message(StatusCodes.Status400BadRequest, "Not acknowledged", "The form could not be read.");
        }

        if (!Gate.SameSecret(form["token"].ToString(), _formToken))
        {
            return Message(
                StatusCodes.Status403Forbidden, "Not acknowledged", "This form did not come from these pages. Load the page again.");
        }

        string note = Storable(form["note"]).Replace("\r\n", "\n").Trim();
        var unsaved = Markup.Of($"""<p class="note">{note}</p>""");
        if (note.Length > AlarmList.LongestNote)
        {
            return Message(
                StatusCodes.Status400BadRequest, "Not acknowledged", $"A note may have {AlarmList.LongestNote} characters.", unsaved);
        }

        using var database = Database.Open(options.Db);
        if (AlarmTable.Find(database.Session, Storable(form["id"])) is not { } alarm)
        {
            return Message(
                StatusCodes.Status404NotFound, "Not acknowledged", "There is no such alarm. Its home may have been erased.", unsaved);
        }

        bool stored = AlarmTable.Acknowledge(database.Session, alarm.Id, time.NowMs(), Gate.UserOf(context), note);
        if (!stored && note != alarm.Note && note != "")
        {
            return Message(
                StatusCodes.Status409Conflict, "Acknowledged already", "Somebody was first, so this note was not stored.", unsaved);
        }

        context.Response.Headers.Location = Links.Home(alarm.Home);
        return Results.StatusCode(StatusCodes.Status303SeeOther);
    }
}
