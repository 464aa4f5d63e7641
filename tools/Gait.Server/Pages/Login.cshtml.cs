using Gait.Data.Storage;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Gait.Server.Pages;

[AllowAnonymous]
internal sealed class LoginModel(Database database, WrongLogins wrongLogins) : FormPage
{
    public string Name { get; private set; } = "";

    public async Task<IActionResult> OnPostAsync([FromForm] string? name, [FromForm] string? password, [FromQuery] string? next)
    {
        Name = name ?? "";
        if (wrongLogins.Admit(HttpContext, () => Logins.Check(database.Session, Name, password ?? "")) is not { } login)
        {
            return wrongLogins.AreTooMany(HttpContext)
                ? Refuse(WrongLogins.TooMany, StatusCodes.Status429TooManyRequests)
                : Refuse("The name or the password is wrong.", StatusCodes.Status403Forbidden);
        }

        await HttpContext.SignInAsync(AccessSetup.SessionScheme, login.AsVisitor(AccessSetup.SessionScheme));
        return this.SeeOther(next);
    }
}
