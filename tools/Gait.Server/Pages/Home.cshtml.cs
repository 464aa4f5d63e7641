using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Server.Alarms;
using Gait.Server.Pages.Shared;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>One home's alarms, above its report; or the whole fleet's notices.</summary>
internal sealed class HomeModel(Database database, StatusWatch watch, Reports reports) : PageModel
{
    public string Name { get; private set; } = "";

    /// <summary>Null for the whole fleet.</summary>
    public FleetRow? Home { get; private set; }

    public List<AlarmCard> Open { get; private set; } = [];

    /// <summary>The alarms that wait for nobody, the latest to be closed first.</summary>
    public List<AlarmCard> Past { get; private set; } = [];

    public ReportBody? Report { get; private set; }

    public IEnumerable<string> GatewayFacts => Home?.LastHeard is { } heard
        ? Home.Problems.Prepend($"The gateway was last heard on {Wording.InWords(heard.ToUnixTimeMilliseconds())}")
        : Home?.Problems ?? [];

    public async Task<IActionResult> OnGetAsync(string? name)
    {
        Name = Typed.Storable(name);
        List<Alarm> alarms = AlarmTable.Of(database.Session, Name);
        if (WatchTable.Read(database.Session, Name) is [var watched])
        {
            Home = new FleetRow(watched, watch.Homes.GetValueOrDefault(Name), alarms);
        }
        else if (Name != Alarm.Fleet)
        {
            return this.Show(StatusCodes.Status404NotFound, new Message("No such home", $"No home named {Name} is watched."));
        }

        DateTimeZone zone = database.ZoneOf(Name);
        List<AlarmCard> cards = alarms.ConvertAll(alarm => new AlarmCard(alarm, zone));
        Open = cards.FindAll(card => card.Alarm.Open);
        Past = [.. cards.Where(card => !card.Alarm.Open).OrderByDescending(card => card.Alarm.Acknowledged ?? card.Alarm.Ended)];
        Report = Home is null ? null : await reports.BodyAsync(Home, HttpContext.RequestAborted);
        return Page();
    }
}
