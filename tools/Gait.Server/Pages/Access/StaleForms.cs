using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Core.Infrastructure;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;

namespace Gait.Server.Pages.Access;

/// <summary>Says why a form failed the antiforgery check, which by itself answers with an empty page.</summary>
internal sealed class StaleForms : IAlwaysRunResultFilter
{
    public void OnResultExecuting(ResultExecutingContext context)
    {
        if (context.Result is IAntiforgeryValidationFailedResult && context.HttpContext.Request.IsFromScript())
        {
            context.Result = new ContentResult
            {
                Content = "This form is out of date. Copy what you typed, and load the page again.",
                StatusCode = StatusCodes.Status400BadRequest,
            };
        }
        else if (context.Result is IAntiforgeryValidationFailedResult)
        {
            var message = new Message(
                "Not saved", "This form is out of date, or did not come from these pages. Go back, and load the page again.");
            context.Result = new PartialViewResult
            {
                ViewName = "_Message",
                ViewData = new ViewDataDictionary(new EmptyModelMetadataProvider(), context.ModelState) { Model = message },
                StatusCode = StatusCodes.Status400BadRequest,
            };
        }
    }

    public void OnResultExecuted(ResultExecutedContext context)
    {
    }
}
