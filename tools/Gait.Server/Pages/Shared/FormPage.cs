using Gait.Model;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Gait.Server.Pages.Shared;

/// <summary>A page that answers its own forms, and says above them what came of it.</summary>
internal abstract class FormPage : PageModel
{
    public string? Done { get; private set; }

    public string? Refusal { get; private set; }

    /// <summary>Makes a change that returns what it has done, in words.</summary>
    protected IActionResult Try(Func<string> change) => TryAsync(() => Task.FromResult(change())).GetAwaiter().GetResult();

    protected async Task<IActionResult> TryAsync(Func<Task<string>> change)
    {
        try
        {
            Done = await change();
            return Page();
        }
        catch (BadInputException e)
        {
            return Refuse(e.Message);
        }
    }

    protected IActionResult Refuse(string reason, int status = StatusCodes.Status400BadRequest)
    {
        Refusal = reason;
        return new PageResult { StatusCode = status };
    }
}
