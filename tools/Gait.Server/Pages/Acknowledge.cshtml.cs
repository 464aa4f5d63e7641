using Gait.Data.Storage;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Gait.Server.Pages;

/// <summary>Takes the form under an alarm.</summary>
internal sealed class AcknowledgeModel(Database database, TimeProvider time) : PageModel
{
    public const int LongestNote = 2000;

    private const string NotDone = "Not acknowledged";

    public IActionResult OnGet() => Redirect("/");

    public IActionResult OnPost([FromForm] string? id, [FromForm] string? note)
    {
        note = Typed.Storable(note).Replace("\r\n", "\n").Trim();
        if (note.Length > LongestNote)
        {
            return this.Show(StatusCodes.Status400BadRequest, new(NotDone, $"A note may have {LongestNote} characters.", note));
        }

        if (AlarmTable.Find(database.Session, Typed.Storable(id)) is not { } alarm)
        {
            return this.Show(StatusCodes.Status404NotFound, new(NotDone, "There is no such alarm. Its home may have been erased.", note));
        }

        string? user = User.Identity?.Name is { Length: > 0 } name ? name : null;
        if (!AlarmTable.Acknowledge(database.Session, alarm.Id, time.NowMs(), user, note) && note != alarm.Note && note != "")
        {
            return this.Show(
                StatusCodes.Status409Conflict, new("Acknowledged already", "Somebody was first, so this note was not stored.", note));
        }

        Response.Headers.Location = Links.Home(alarm.Home);
        return StatusCode(StatusCodes.Status303SeeOther);
    }
}
