using System.Text;
using System.Text.Json.Nodes;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Gateway.Mqtt;

/// <summary>The messages on the config topic that carry certificates and passwords. docs/mqtt.md describes them.</summary>
internal static class CredentialOrders
{
    /// <summary>The key without which a gateway refuses settings that take it from TLS to none.</summary>
    public const string AllowPlain = "allowPlain";

    /// <summary>With its head, a piece is a packet that a board without PSRAM takes whatever its heap holds.</summary>
    private const int PieceBytes = 352;

    /// <summary>Whether that file is in force at the gateway.</summary>
    public static async Task<bool> HoldsAsync(
        this GatewayClient gateway, CertificateFile file, TimeSpan timeLimit, CancellationToken cancel)
    {
        var order = new JsonObject { ["do"] = "compare", ["file"] = file.Name, ["checksum"] = file.Checksum };
        return (await AskAsync(gateway, order, [], timeLimit, cancel)).Held == true;
    }

    /// <summary>Stores a file at the gateway, where it waits for a <see cref="Trial"/>.</summary>
    public static async Task StoreAsync(this GatewayClient gateway, CertificateFile file, TimeSpan timeLimit, CancellationToken cancel)
    {
        foreach ((int index, byte[] piece) in file.Content.Chunk(PieceBytes).Index())
        {
            var order = new JsonObject { ["do"] = "store", ["file"] = file.Name, ["at"] = index * PieceBytes };
            await AskAsync(gateway, order, piece, timeLimit, cancel);
        }
    }

    /// <summary>Gives the gateway a password to hold beside its present one.</summary>
    public static async Task GivePasswordAsync(this GatewayClient gateway, string password, TimeSpan timeLimit, CancellationToken cancel)
    {
        // nanoCLR gives the first half of such a character twice, so a board would hold another password and be locked out.
        if (password.Any(char.IsSurrogate))
        {
            throw new BadInputException(
                "A gateway cannot hold a password with an emoji or another character above U+FFFF. The password is unchanged.");
        }

        await AskAsync(gateway, new JsonObject { ["do"] = "password" }, Encoding.UTF8.GetBytes(password), timeLimit, cancel);
    }

    /// <summary>Settings that go on trial together with these files.</summary>
    public static byte[] Trial(IReadOnlyList<CertificateFile> files, byte[] settings, bool allowPlain)
    {
        var order = new JsonObject { ["do"] = "try" };
        foreach (CertificateFile file in files)
        {
            order[file.Name] = file.Checksum;
        }

        if (allowPlain)
        {
            order[AllowPlain] = 1;
        }

        return order.Count == 1 ? settings : ConfigOrder.Encode(order, settings);
    }

    /// <summary>
    /// A gateway keeps a new login only once an order has reached it there. It sends one to itself, but a broker may forbid that, so
    /// this sends one each time that the gateway comes online. It ends with the connection, or when it is cancelled.
    /// </summary>
    public static async Task ConfirmLoginsAsync(this GatewayClient gateway, CancellationToken cancel)
    {
        try
        {
            await foreach (GatewayMessage message in gateway.WatchAsync(cancel))
            {
                if (message is { Name: Topics.Status, Retained: false } && gateway.Status is { Online: true })
                {
                    await gateway.TellAsync(ConfigOrder.Encode(new JsonObject { ["do"] = "confirm" }, []), cancel);
                }
            }
        }
        catch (Exception e) when (e is JobFailedException or OperationCanceledException)
        {
            // The gateway's verdict, or its silence, tells the user what came of the settings.
        }
    }

    private static async Task<Reply> AskAsync(
        GatewayClient gateway, JsonObject order, byte[] body, TimeSpan timeLimit, CancellationToken cancel)
    {
        Reply reply = await gateway.ConfigureAsync(ConfigOrder.Encode(order, body), timeLimit, elsewhere: null, cancel);
        return reply.Ok ? reply : throw new JobFailedException($"The gateway of {gateway.Home} refused: {reply.Detail.TrimEnd('.')}.");
    }
}
