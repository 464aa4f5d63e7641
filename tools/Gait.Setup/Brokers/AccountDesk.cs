using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;
using GatewayFirmware.Ports;
using MQTTnet;

namespace Gait.Setup.Brokers;

/// <summary>Changes the accounts of a running broker. Each change holds at once, and ends the connections that it affects.</summary>
internal sealed class AccountDesk : IAsyncDisposable
{
    private const int UsersInPage = 500;

    private readonly IMqttClient _client = BrokerConnection.NewClient();
    private readonly Channel<byte[]> _answers = Channel.CreateUnbounded<byte[]>();
    private readonly BrokerConnection _login;
    private readonly CancellationToken _cancel;
    private string? _accountsFile;

    private AccountDesk(BrokerConnection login, CancellationToken cancel)
    {
        _login = login;
        _cancel = cancel;
        _client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(_answers.Writer.TryWrite(received.ApplicationMessage.Payload.ToArray()));
    }

    public IEnumerable<string> ExpiryWarnings => _login.ExpiryWarnings(DateTimeOffset.UtcNow);

    public static async Task<AccountDesk> OpenAsync(BrokerFolder folder, CancellationToken cancel)
    {
        AccountDesk desk = await OpenAsync(folder.Login(), cancel);
        desk._accountsFile = File.Exists(folder.AccountsFile) ? folder.AccountsFile : null;
        return desk;
    }

    public static async Task<AccountDesk> OpenAsync(BrokerConnection login, CancellationToken cancel)
    {
        var desk = new AccountDesk(login, cancel);
        MqttClientOptions options = login.Options($"gait.admin.{Guid.NewGuid():N}").Build();
        if (await login.TryConnectAsync(desk._client, options, cancel) is { } failure)
        {
            await desk.DisposeAsync();
            throw new JobFailedException(failure.Fault == LinkFault.Refused
                ? $"The broker refused {AccessRules.Administrator}. Restart it, so that it reads the files of `gait broker init`."
                : failure.Message);
        }

        return desk;
    }

    /// <summary>Every account that gait could have made, by name.</summary>
    public async Task<List<Account>> ListAsync()
    {
        List<string> users = [];
        JsonArray page;
        do
        {
            JsonArray answers = await AskAsync(Order("listClients", new() { ["count"] = UsersInPage, ["offset"] = users.Count }));
            page = answers[0]?["data"]?["clients"]?.AsArray() ?? [];
            users.AddRange(page.Select(user => (string)user!));
        }
        while (page.Count == UsersInPage);
        return [.. users.Order(StringComparer.Ordinal).Select(Account.TryParse).OfType<Account>()];
    }

    public Task AddAsync(Account account, string password, string? clientId)
    {
        List<JsonObject> orders = account.Role is null ? [Order("createRole", AccessRules.HomeRole(account.User))] : [];
        foreach (JsonObject client in AccessRules.Clients(account, clientId))
        {
            client["password"] = password;
            orders.Add(Order("createClient", client));
        }

        return ChangeAsync(orders);
    }

    public Task SetPasswordAsync(Account account, string password) =>
        ChangeAsync(UsersOf(account).Select(user => Order("setClientPassword", new() { ["username"] = user, ["password"] = password })));

    /// <summary>Removes an account and cuts its connections. Returns whether there was one.</summary>
    public async Task<bool> RevokeAsync(Account account)
    {
        if (!(await ListAsync()).Contains(account))
        {
            return false;
        }

        List<JsonObject> orders = [.. UsersOf(account).Select(user => Order("deleteClient", new() { ["username"] = user }))];
        if (account.Role is null)
        {
            orders.Add(Order("deleteRole", new() { ["rolename"] = AccessRules.RoleOf(account.User) }));
        }

        await ChangeAsync(orders);
        if (account.Role is null)
        {
            // The plugin cuts a connection without its will, so the home would stay online for every subscriber.
            byte[] offline = System.Text.Encoding.UTF8.GetBytes(LinkRequest.WillPayload);
            await CallAsync(limit => _client.TryPublishAsync(Topics.Of(account.User, Topics.Status), offline, retain: true, limit));
        }

        return true;
    }

    public async ValueTask DisposeAsync()
    {
        await _client.TryDisconnectAsync();
        _client.Dispose();
    }

    private static IEnumerable<string> UsersOf(Account account) => AccessRules.Clients(account).Select(client => (string)client["username"]!);

    private static JsonObject Order(string command, JsonObject fields)
    {
        fields["command"] = command;
        return fields;
    }

    private async Task ChangeAsync(IEnumerable<JsonObject> orders)
    {
        byte[]? before = _accountsFile is null ? null : await File.ReadAllBytesAsync(_accountsFile, _cancel);
        await AskAsync([.. orders]);
        byte[] after = _accountsFile is null ? [] : await File.ReadAllBytesAsync(_accountsFile, _cancel);

        // The plugin answers that all is well even when it could not write its file.
        if (before is not null && before.SequenceEqual(after))
        {
            throw new JobFailedException(
                $"The broker made the change but did not save it in {_accountsFile}, so a restart would undo it. "
                + "Let Mosquitto write that file's folder, and check the disk.");
        }
    }

    private async Task<JsonArray> AskAsync(params JsonObject[] orders)
    {
        // Every administrator hears every answer.
        string mark = Guid.NewGuid().ToString("N");
        Array.ForEach(orders, order => order["correlationData"] = mark);
        byte[] request = JsonSerializer.SerializeToUtf8Bytes(new JsonObject { ["commands"] = new JsonArray(orders) });
        JsonArray? answers = null;
        await CallAsync(async limit =>
        {
            string? refused = await _client.TrySubscribeAsync([$"{AccessRules.ControlTopic}/response"], limit)
                ?? await _client.TryPublishAsync(AccessRules.ControlTopic, request, retain: false, limit);
            while (refused is null && (string?)answers?.FirstOrDefault()?["correlationData"] != mark)
            {
                answers = JsonNode.Parse(await _answers.Reader.ReadAsync(limit))?["responses"]?.AsArray();
            }

            return refused;
        });

        // What is there already, or gone already, was left by an attempt that was cut short.
        return answers!.FirstOrDefault(answer => (string?)answer?["error"] is not (null or "Role already exists" or "Role not found")
            && ((string?)answer["command"], (string?)answer["error"]) != ("deleteClient", "Client not found")) is { } failed
            ? throw new JobFailedException($"The broker refused {failed["command"]}: {failed["error"]}.")
            : answers!;
    }

    private async Task CallAsync(Func<CancellationToken, Task<string?>> call)
    {
        if (await _login.TryCallAsync(call, _login.TimeLimit, _cancel) is { } failure)
        {
            throw new JobFailedException(failure.Message);
        }
    }
}
