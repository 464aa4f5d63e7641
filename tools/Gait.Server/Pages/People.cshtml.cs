using Gait.Data.Storage;
using Gait.Model;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace Gait.Server.Pages;

/// <summary>Where coordinators manage the logins. None may remove their own, so the pages keep somebody who can do this.</summary>
[Authorize(Policy = Visitor.CoordinatorsOnly)]
internal sealed class PeopleModel(Database database) : FormPage
{
    public List<Login> All => Logins.All(database.Session);

    public IActionResult OnPost([FromForm] string? name, [FromForm] string? role, [FromForm] string? password)
    {
        IActionResult answer = Try(() =>
        {
            Role wanted = Logins.ParseRole(role);
            if (wanted != Role.Coordinator && !User.HasLogin())
            {
                throw new BadInputException("The first login must be a coordinator's.");
            }

            Logins.Add(database.Session, User.Name(), name ?? "", wanted, password ?? "");
            return $"Added {name}.";
        });
        return Done is not null && !User.HasLogin() ? this.SeeOther("/login") : answer;
    }

    public IActionResult OnPostPassword([FromForm] string? name, [FromForm] string? password) => Try(() =>
    {
        Logins.SetPassword(database.Session, User.Name(), Another(name), password ?? "");
        return $"{name} has a new password, and must log in again.";
    });

    public IActionResult OnPostRemove([FromForm] string? name) => Try(() =>
    {
        Logins.Remove(database.Session, User.Name(), Another(name));
        return $"Removed {name}, whose sessions have ended.";
    });

    private Login Another(string? name) => Logins.Require(database.Session, name ?? "") is var login && login.Name != User.Name()
        ? login
        : throw new BadInputException("This is your own login. Another coordinator can change it here.");
}
