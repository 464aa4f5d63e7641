using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Gait.Server.Pages.Shared;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Mvc.RazorPages;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>The table of homes, under what is wrong with the service or the whole fleet.</summary>
internal sealed class FleetModel(Database database, StatusWatch watch, ServiceWatch service, ServiceOptions options, TimeProvider time)
    : PageModel
{
    public FleetQuery Query { get; private set; } = null!;

    public string Headline { get; private set; } = "";

    public bool KnowsHomes { get; private set; }

    public List<AlarmCard> FleetAlarms { get; private set; } = [];

    public List<string> Notices { get; private set; } = [];

    public Pager Pager { get; private set; } = null!;

    public List<HomeCells> Rows { get; private set; } = [];

    public void OnGet()
    {
        Query = Typed.Query(Request, FleetQuery.Parse);
        List<FleetRow> homes = FleetRow.ReadAll(database.Session, watch.Homes);
        int flagged = homes.Count(home => home.NeedsAttention);
        string count = Wording.Count(homes.Count(home => !home.Retired), options.Simulated ? "simulated home" : "home");
        (Headline, KnowsHomes) = ($"{count}, {(flagged == 0 ? "none" : Wording.Number(flagged))} needing attention", homes.Count > 0);

        List<FleetRow> chosen = Query.Select(homes);
        LocalDate today = Instant.FromDateTimeOffset(time.GetUtcNow()).InUtc().Date;
        Pager = new Pager(Query.Page, chosen.Count, "home", page => (Query with { Page = page }).Link);
        ListPlace.Homes.Remember(HttpContext);
        Rows = [.. FleetQuery.OnPage(chosen, Pager.Number).Select(home => new HomeCells(home, today))];

        FleetAlarms =
        [
            .. AlarmTable.Of(database.Session, Alarm.Fleet).Where(alarm => alarm.Ended is null)
                .Select(alarm => new AlarmCard(alarm, DateTimeZone.Utc)),
        ];
        Notices =
        [
            .. DeliveryTable.Backlogs(database.Session, options.Channels)
                .Where(backlog => backlog.Failure is not null)
                .Select(Unsent),
        ];
        if (service.StorageTrouble is { } trouble)
        {
            Notices.Insert(0, trouble);
        }

        if (!watch.BrokerConnected && FleetAlarms.Count == 0)
        {
            Notices.Add("There is no connection to the broker, so no home is heard.");
        }
    }

    private string Unsent(Backlog backlog)
    {
        string since = time.NowMs() - backlog.FirstFailedMs >= ServiceWatch.ChannelGraceMs ? "for over an hour" : "yet";
        return $"{Wording.Count(backlog.Count, "alarm")} could not be sent by {Channels.InWords(backlog.Channel)} {since}. "
            + backlog.Failure;
    }
}
