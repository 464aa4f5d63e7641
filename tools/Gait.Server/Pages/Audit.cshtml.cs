using Gait.Data.Storage;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc.RazorPages;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>Who changed what, in all homes or in one.</summary>
[Authorize(Policy = Visitor.CoordinatorsOnly)]
internal sealed class AuditModel(Database database) : PageModel
{
    public string? Home { get; private set; }

    public DateTimeZone Zone { get; private set; } = DateTimeZone.Utc;

    public Pager Pager { get; private set; } = null!;

    public List<AuditEntry> Entries { get; private set; } = [];

    public void OnGet(string? home)
    {
        Home = home is null ? null : Typed.Storable(home);
        Zone = Home is null ? Zone : database.ZoneOf(Home);
        string link = Links.About("audit", Home ?? "");
        int total = AuditLog.Count(database.Session, Home);
        Pager = new Pager(Typed.Query(Request, Pager.Parse), total, "change", page => $"{link}&page={page}");
        Entries = AuditLog.Read(database.Session, Home, Pager.Skipped, Pager.Size);
    }
}
