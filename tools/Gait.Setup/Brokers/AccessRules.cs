using System.Text.Json.Nodes;
using Gait.Gateway.Mqtt;
using Gait.Model.Messages;

namespace Gait.Setup.Brokers;

/// <summary>Who may do what, as the roles and clients of Mosquitto's dynamic-security plugin. What is not allowed is denied.</summary>
internal static class AccessRules
{
    public const string Administrator = "@admin";
    public const string ControlTopic = "$CONTROL/dynamic-security/v1";

    private const string Publish = "publishClientSend";
    private const string Receive = "publishClientReceive";
    private const string Subscribe = "subscribePattern";
    private const string AllHomes = "gait/v1/#";
    private const string AdminRole = "admin";

    /// <summary>A configuration can hold a password or a private key, so only its gateway receives it.</summary>
    private const string NoConfigRole = "no-config";

    private static readonly string[] Published = [Topics.Walk, Topics.Events, Topics.Status, Topics.Health];

    /// <summary>The plugin's first file: the roles that all homes share, and the administrator.</summary>
    public static JsonObject FirstFile(PasswordHash administrator) => new()
    {
        ["defaultACLAccess"] = new JsonObject { [Publish] = false, [Receive] = false, ["subscribe"] = false, ["unsubscribe"] = true },
        ["clients"] = new JsonArray(administrator.AddTo(Client(Administrator, clientId: null, NoConfigRole, AdminRole, Account.Operator))),
        ["groups"] = new JsonArray(),
        ["roles"] = new JsonArray(
            Role(AdminRole, [Allow(Publish, ControlTopic), .. ReadAll($"{ControlTopic}/response")]),
            Role(NoConfigRole, [Deny(Receive, Topics.OfAllHomes(Topics.Config))]),
            Role(Account.Operator, [Allow(Publish, AllHomes), .. ReadAll(AllHomes), SubscribeToAll()]),
            Role(Account.Collector,
            [
                Allow(Subscribe, AllHomes),
                Allow(Subscribe, $"$share/+/{AllHomes}"),
                SubscribeToAll(),
                .. Published.Concat([Topics.Reply, Topics.Radio]).Select(name => Allow(Receive, Topics.OfAllHomes(name))),
                Allow(Publish, Topics.OfAllHomes(Topics.Command)),
                Allow(Publish, Topics.OfAllHomes(Topics.Alarm)),
            ]),
            Role(Account.Reader,
            [
                Allow(Subscribe, AllHomes),
                SubscribeToAll(),
                .. Published.Append(Topics.Alarm).Select(name => Allow(Receive, Topics.OfAllHomes(name))),
                .. ReadAll("homeassistant/#"),
                Allow(Publish, "homeassistant/status"),
            ])),
    };

    public static string RoleOf(string home) => $"home:{home}";

    /// <summary>Each home has a role of its own, because Mosquitto 2.0 puts no user name into the plugin's topics.</summary>
    public static JsonObject HomeRole(string home) => Role(RoleOf(home),
    [
        Deny(Publish, Topics.Of(home, Topics.Alarm)),
        Allow(Publish, Topics.Of(home, "#")),
        .. ReadAll(Topics.Of(home, "#")),
        Allow(Publish, Topics.DiscoveryOf(home)),
    ]);

    /// <summary>The plugin's clients for one account, short of their password. A home has two.</summary>
    /// <param name="account">The account.</param>
    /// <param name="clientId">The only client id for an account that is not a home's, or null for any.</param>
    public static JsonObject[] Clients(Account account, string? clientId = null)
    {
        string installer = Account.InstallerOf(account.User);
        return account.Role is { } role
            ? [Client(account.User, clientId, NoConfigRole, role)]
            :
            [
                Client(account.User, Account.GatewayIdOf(account.User), RoleOf(account.User)),
                Client(installer, installer, NoConfigRole, RoleOf(account.User)),
            ];
    }

    /// <summary>The plugin asks the role of the highest priority first, so the order given here is the order of asking.</summary>
    private static JsonObject Client(string user, string? clientId, params string[] roles)
    {
        JsonNode[] ranked = [.. roles.Select((role, place) => new JsonObject { ["rolename"] = role, ["priority"] = roles.Length - place })];
        var client = new JsonObject { ["username"] = user, ["roles"] = new JsonArray(ranked) };
        if (clientId is not null)
        {
            client["clientid"] = clientId;
        }

        return client;
    }

    private static JsonObject Role(string name, JsonNode[] rules) => new() { ["rolename"] = name, ["acls"] = new JsonArray(rules) };

    private static JsonObject[] ReadAll(string filter) => [Allow(Subscribe, filter), Allow(Receive, filter)];

    /// <summary>As a pattern, # would admit $share too.</summary>
    private static JsonObject SubscribeToAll() => Allow("subscribeLiteral", "#");

    private static JsonObject Allow(string type, string topic) => Rule(type, topic, allow: true);

    private static JsonObject Deny(string type, string topic) => Rule(type, topic, allow: false);

    private static JsonObject Rule(string type, string topic, bool allow) =>
        new() { ["acltype"] = type, ["topic"] = topic, ["allow"] = allow, ["priority"] = allow ? 0 : 1 };
}
