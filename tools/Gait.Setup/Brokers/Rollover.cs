using System.Collections.Concurrent;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Setup.Brokers;

/// <summary>Makes sure that gateways are ready before the broker changes over, since one that is locked out needs a visit.</summary>
internal static class Rollover
{
    private const int HomesAtOnce = 32;

    /// <summary>Gives a gateway its next password, and fails unless it has stored it.</summary>
    public static async Task GivePasswordAsync(BrokerFolder folder, string home, string password, TimeSpan timeLimit, CancellationToken cancel)
    {
        const string Unchanged = "The password is unchanged. --force changes it at the broker alone, which cuts the gateway off.";
        try
        {
            await using GatewayClient gateway = await GatewayClient.ConnectAsync(home, folder.Login(), cancel);
            await gateway.GivePasswordAsync(password, timeLimit, cancel);
        }
        catch (JobFailedException e)
        {
            throw new JobFailedException($"{e.Message} {Unchanged}", e);
        }
    }

    /// <summary>The homes that are not known to have the folder's ca.crt, each with the reason.</summary>
    public static async Task<string[]> UnreadyAsync(BrokerFolder folder, TimeSpan timeLimit, CancellationToken cancel)
    {
        BrokerConnection login = folder.Login();
        Renewal.RequireBegun(folder);
        await using AccountDesk desk = await AccountDesk.OpenAsync(login, cancel);
        IEnumerable<string> homes = (await desk.ListAsync()).Where(account => account.Role is null).Select(account => account.User);
        CertificateFile authorities = CertificateFile.Readable(login.Broker)[0];
        var unready = new ConcurrentBag<string>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = HomesAtOnce, CancellationToken = cancel };
        await Parallel.ForEachAsync(homes, options, async (home, stop) =>
        {
            try
            {
                await using GatewayClient gateway = await GatewayClient.ConnectAsync(home, login, stop);
                if (!await gateway.HoldsAsync(authorities, timeLimit, stop))
                {
                    unready.Add($"{home}: It has another CA file. Use `gait configure`.");
                }
            }
            catch (JobFailedException e)
            {
                unready.Add($"{home}: {e.Message}");
            }
        });
        return [.. unready.Order(StringComparer.Ordinal)];
    }
}
