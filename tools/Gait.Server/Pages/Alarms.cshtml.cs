using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Gait.Server.Pages;

/// <summary>Lists all homes' alarms and the fleet's notices, and takes the form under an alarm on any page.</summary>
internal sealed class AlarmsModel(Database database, ServiceWatch service, TimeProvider time) : PageModel
{
    public AlarmQuery Query { get; private set; } = null!;

    public Pager Pager { get; private set; } = null!;

    public List<AlarmCard> Cards { get; private set; } = [];

    /// <summary>What is wrong with the service itself. These are not stored, and take no notes.</summary>
    public List<Alarm> ServiceNotices { get; private set; } = [];

    public void OnGet()
    {
        Query = Typed.Query(Request, AlarmQuery.Parse);
        Pager = new Pager(Query.Page, Query.Count(database.Session), "alarm", page => (Query with { Page = page }).Link);
        Cards = Query.Read(database.Session, Pager).ConvertAll(alarm => CardOf(alarm, namesHome: true));
        ServiceNotices = [.. service.Notices.Where(Query.Admits)];
        ListPlace.Alarms.Remember(HttpContext);
    }

    public IActionResult OnPost([FromForm] AlarmForm form)
    {
        string note = Typed.Storable(form.Note).Replace("\r\n", "\n").Trim();
        Alarm alarm;
        try
        {
            alarm = database.Session.InTransaction(() => Save(database.Session, form, note));
        }
        catch (BadInputException e)
        {
            return Request.IsFromScript()
                ? new ContentResult { Content = e.Message, StatusCode = StatusCodes.Status400BadRequest }
                : this.Show(StatusCodes.Status400BadRequest, new("Not saved", e.Message, note));
        }

        return Request.IsFromScript()
            ? Partial("_Alarms", new[] { CardOf(alarm, form.NamesHome) })
            : this.SeeOther(form.NamesHome ? ListPlace.Alarms.LinkFrom(Request.Cookies) : Links.Home(alarm.Home));
    }

    private Alarm Save(Session session, AlarmForm form, string note)
    {
        Alarm alarm = AlarmTable.Find(session, Typed.Storable(form.Id))
            ?? throw new BadInputException("There is no such alarm. Its home may have been erased.");
        if (note.Length > 0)
        {
            AlarmNotes.Add(session, alarm, User.Name(), time.NowMs(), note);
        }

        // A choice that was left as the page showed it must not undo a colleague's.
        if (form.Outcome != form.ShownOutcome)
        {
            AlarmNotes.SetOutcome(session, alarm, User.Name(), form.Outcome);
        }

        if (form.Acknowledge)
        {
            AlarmNotes.Acknowledge(session, alarm, User.Name(), time.NowMs());
        }

        return AlarmTable.Find(session, alarm.Id)!;
    }

    private AlarmCard CardOf(Alarm alarm, bool namesHome) => new(alarm, database.ZoneOf(alarm.Home)) { NamesHome = namesHome };

    /// <summary>The form under an alarm. A field that was left empty is null.</summary>
    internal sealed record AlarmForm(string? Id, string? Note, string? Outcome, string? ShownOutcome, bool Acknowledge, bool NamesHome);
}
