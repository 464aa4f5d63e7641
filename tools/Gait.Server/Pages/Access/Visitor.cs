using System.Security.Claims;
using Gait.Analysis.Common;

namespace Gait.Server.Pages.Access;

internal enum Role
{
    /// <summary>Reads everything about the homes.</summary>
    Viewer,

    /// <summary>Also changes things, and manages the logins.</summary>
    Coordinator,
}

/// <summary>Whoever sent a request, as the authentication schemes describe them.</summary>
internal static class Visitor
{
    /// <summary>The policy of a page that a viewer may not even read. Every post needs a coordinator without it.</summary>
    public const string CoordinatorsOnly = nameof(CoordinatorsOnly);

    /// <summary>The policy of a page on which a viewer may post too.</summary>
    public const string AnyLogin = nameof(AnyLogin);

    public static ClaimsPrincipal Create(string scheme, string name, Role role, params Claim[] more) =>
        new(new ClaimsIdentity([new Claim(ClaimTypes.Name, name), new Claim(ClaimTypes.Role, Wording.Word(role)), .. more], scheme));

    /// <summary>The name under which their changes are recorded.</summary>
    public static string Name(this ClaimsPrincipal visitor) => visitor.Identity?.Name ?? "";

    public static bool MayChange(this ClaimsPrincipal visitor) => visitor.IsInRole(Wording.Word(Role.Coordinator));
}
