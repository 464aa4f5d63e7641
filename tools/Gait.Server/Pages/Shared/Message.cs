using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Gait.Server.Pages.Shared;

/// <summary>A page that only says why something was not done.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Text">The reason.</param>
/// <param name="Unsaved">What the visitor typed, so that it can be copied and is not lost.</param>
internal sealed record Message(string Title, string Text, string Unsaved = "");

internal static class MessageResults
{
    public static IActionResult Show(this PageModel page, int status, Message message)
    {
        PartialViewResult result = page.Partial("_Message", message);
        result.StatusCode = status;
        return result;
    }

    /// <summary>Sends the browser on after a form. An address on another site is not followed.</summary>
    public static IActionResult SeeOther(this PageModel page, string? address)
    {
        page.Response.Headers.Location = page.Url.IsLocalUrl(address) && Ascii.IsValid(address) ? address : "/";
        return page.StatusCode(StatusCodes.Status303SeeOther);
    }
}
