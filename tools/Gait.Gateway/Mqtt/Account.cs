using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Gateway.Mqtt;

/// <summary>A user at the broker. Its name says what it is for: a home's name, or a role after an @, which no home's name holds.</summary>
internal sealed record Account
{
    public const string Collector = "collector";
    public const string Operator = "operator";
    public const string Reader = "reader";

    private Account(string user, string? role) => (User, Role) = (user, role);

    public string User { get; }

    /// <summary>Null for a home.</summary>
    public string? Role { get; }

    public static Account Parse(string user) => TryParse(user) ?? throw new BadInputException(
        $"{Excerpt.Of(user)} is no account's name. Give a home's name, or @collector, @operator or @reader. "
        + "A name may stand before the @, as in clinic@reader.");

    public static Account? TryParse(string user) => user.Split('@') switch
    {
        [{ Length: > 0 } home] when HomeLimits.IsName(home) => new Account(user, role: null),
        [string name, (Collector or Operator or Reader) and string role] when HomeLimits.IsName(name) => new Account(user, role),
        _ => null,
    };

    /// <summary>The client id that the firmware uses.</summary>
    public static string GatewayIdOf(string home) => $"gait-{home}";

    /// <summary>
    /// The user and client id of a home's installer, who has the home's password. The home's own user is tied to the gateway's
    /// client id, and a tool under that id would throw the gateway out.
    /// </summary>
    public static string InstallerOf(string home) => $"{home}@installer";
}
