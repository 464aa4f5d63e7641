using Gait.Data.Storage;
using Gait.Model;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace Gait.Server.Pages;

/// <summary>Where a person logs out, or replaces the password that a coordinator chose for them.</summary>
[Authorize(Policy = Visitor.AnyLogin)]
internal sealed class AccountModel(Database database, WrongLogins wrongLogins) : FormPage
{
    public Task<IActionResult> OnPostAsync([FromForm] string? present, [FromForm] string? password) => TryAsync(async () =>
    {
        Login login = wrongLogins.Admit(HttpContext, () => Logins.Check(database.Session, User.Name(), present ?? ""))
            ?? throw new BadInputException(wrongLogins.AreTooMany(HttpContext) ? WrongLogins.TooMany : "The present password is wrong.");
        Logins.SetPassword(database.Session, User.Name(), login, password ?? "");

        // The page's forms are tied to the visitor's claims, of which the stamp has just changed.
        HttpContext.User = Logins.Require(database.Session, login.Name).AsVisitor(AccessSetup.SessionScheme);
        await HttpContext.SignInAsync(AccessSetup.SessionScheme, HttpContext.User);
        return "Your password is changed, and your other sessions have ended.";
    });

    public async Task<IActionResult> OnPostLogOutAsync()
    {
        await HttpContext.SignOutAsync(AccessSetup.SessionScheme);
        return this.SeeOther("/login");
    }
}
