using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Diaries;
using Gait.Server.Alarms;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.WebUtilities;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>
/// One home: its verdict, its alarms, any range of its days, and its diary. With ?view=methods, the papers' other methods.
/// </summary>
internal sealed class HomeModel(Database database, StatusWatch watch, Reports reports) : PageModel
{
    private static readonly (string Label, int Days)[] Latest = [("Last fortnight", 14), ("Last 3 months", 91), ("Last year", 365)];

    public string Name { get; private set; } = "";

    public FleetRow Home { get; private set; } = null!;

    public DateTimeZone Zone { get; private set; } = DateTimeZone.Utc;

    /// <summary>The first and last day that the address names.</summary>
    public (LocalDate? First, LocalDate? Last) Dates { get; private set; }

    public bool ShowsMethods => Request.Query["view"] == "methods";

    public List<AlarmCard> Open { get; private set; } = [];

    /// <summary>The alarms that wait for nobody, the latest to be closed first.</summary>
    public List<AlarmCard> Past { get; private set; } = [];

    public ReportParts Report { get; private set; } = new();

    /// <summary>The stored entries.</summary>
    public List<DiaryEntry> Diary { get; private set; } = [];

    /// <summary>What the diary's form held when it was refused, so that nothing has to be typed again.</summary>
    public TypedEntry Entered { get; private set; } = new();

    public string? Refusal { get; private set; }

    public DateInterval? Shown => Report.Chosen ?? Report.Recorded;

    public IEnumerable<string> ScoreNames =>
        Diary.Select(entry => entry.Name).OfType<string>().Concat([Model.Diaries.Diary.TimedWalk, "MMSE", "AMPS"]).Distinct();

    public IEnumerable<string> GatewayFacts =>
        Home.LastHeard is { } heard ? Home.Problems.Prepend($"The gateway was last heard on {Prose.Time(heard, Zone)}") : Home.Problems;

    public string Link((LocalDate? First, LocalDate? Last) dates, bool methods) => QueryHelpers.AddQueryString(
        Links.Home(Name),
        new Dictionary<string, string?>
        {
            ["view"] = methods ? "methods" : null,
            ["from"] = dates.First is { } first ? Wording.Iso(first) : null,
            ["to"] = dates.Last is { } last ? Wording.Iso(last) : null,
        });

    /// <summary>The ranges that are one click away.</summary>
    public IEnumerable<(string Label, string Link)> Ranges()
    {
        if (Report.Recorded is not { } recorded)
        {
            yield break;
        }

        string Of(LocalDate last, int days) => Link((last.PlusDays(1 - days), last), ShowsMethods);
        if (Report.Chosen is { } chosen && chosen.Start > recorded.Start)
        {
            yield return ("Earlier", Of(chosen.Start.PlusDays(-1), chosen.Length));
        }

        if (Report.Chosen?.End < recorded.End)
        {
            yield return ("Later", Of(Report.Chosen!.End.PlusDays(Report.Chosen.Length), Report.Chosen.Length));
        }

        foreach ((string label, int days) in Latest.Where(range => range.Days < recorded.Length))
        {
            yield return (label, Of(recorded.End, days));
        }

        yield return ("Whole record", Link(default, ShowsMethods));
    }

    public async Task<IActionResult> OnGetAsync(string? name) => Find(name) ?? await ShowAsync();

    public async Task<IActionResult> OnPostAsync(string? name)
    {
        if (Find(name) is { } elsewhere)
        {
            return elsewhere;
        }

        string? Field(string field) => Request.Form[field] is [{ } text] ? Typed.Storable(text) : null;
        var typed = new TypedEntry
        {
            Kind = Field("kind"),
            From = Field("from"),
            To = Field("to"),
            Hours = Field("hours"),
            Name = Field("score"),
            Value = Field("value"),
            Note = Field("note"),
        };
        try
        {
            // An entry that is gone already, or there already, is as it was asked to be.
            _ = Field("remove") is { } id
                ? DiaryTable.Remove(database.Session, Name, id, User.Name()) is not null
                : DiaryTable.Add(database.Session, Name, typed.Read(User.Name()));

            // The whole record is shown, since the entry may lie outside the chosen days.
            return Redirect($"{Links.Home(Name)}#diary-entries");
        }
        catch (BadInputException e)
        {
            (Entered, Refusal, Response.StatusCode) = (typed, e.Message, StatusCodes.Status400BadRequest);
            return await ShowAsync();
        }
    }

    private static (LocalDate? First, LocalDate? Last) ParseDates(IQueryCollection query)
    {
        LocalDate? Date(string key) => string.IsNullOrEmpty(query[key]) ? null : TypedEntry.DateOf(key, query[key]);
        (LocalDate? from, LocalDate? to) = (Date("from"), Date("to"));
        return from > to ? (to, from) : (from, to);
    }

    /// <summary>Reads the home and its alarms. It returns an answer only where there is no such home.</summary>
    private IActionResult? Find(string? name)
    {
        Name = Typed.Storable(name);
        if (WatchTable.Read(database.Session, Name) is not [var watched])
        {
            return Name == Alarm.Fleet
                ? Redirect(Links.FleetNotices)
                : this.Show(StatusCodes.Status404NotFound, new Message("No such home", $"No home named {Name} is watched."));
        }

        List<Alarm> alarms = AlarmTable.Of(database.Session, Name);
        (Home, Zone) = (new FleetRow(watched, watch.Homes.GetValueOrDefault(Name), alarms), database.ZoneOf(Name));
        Dates = Typed.Query(Request, ParseDates);
        List<AlarmCard> cards = alarms.ConvertAll(alarm => new AlarmCard(alarm, Zone));
        Open = cards.FindAll(card => card.Alarm.Open);
        Past = [.. cards.Where(card => !card.Alarm.Open).OrderByDescending(card => card.Alarm.Acknowledged ?? card.Alarm.Ended)];
        return null;
    }

    private async Task<IActionResult> ShowAsync()
    {
        Diary = DiaryTable.Read(database.Session, Name, Zone);
        var request = new ReportRequest(Home, Dates, ShowsMethods, day => Link((day, day), methods: false));
        Report = await reports.MakeAsync(request, HttpContext.RequestAborted);
        return Page();
    }
}
