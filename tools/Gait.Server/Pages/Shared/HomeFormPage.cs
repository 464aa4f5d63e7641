using Gait.Data.Storage;
using Gait.Server.Pages.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Filters;

namespace Gait.Server.Pages.Shared;

/// <summary>A coordinator's page about the home that its query names.</summary>
[Authorize(Policy = Visitor.CoordinatorsOnly)]
internal abstract class HomeFormPage(Database database) : FormPage
{
    public string Home => Typed.Storable(Request.Query["home"]);

    protected Database Database => database;

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        if (!database.Holds(Home))
        {
            context.Result = this.Show(StatusCodes.Status404NotFound, new Message("No such home", $"No home named {Home} is known."));
        }
    }
}
