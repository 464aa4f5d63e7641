using System.Diagnostics;
using System.Globalization;
using Gait.Benchmarks.Backend;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Testing;

namespace Gait.Benchmarks.Service;

/// <summary>The same flood of messages into two copies of one database: under `gait collect`, and under `gait serve` in mid-pass.</summary>
internal sealed class CollectMeanwhileBenchmark : IBenchmark
{
    private const int Days = 365;

    public string Name => "serve-collect";

    public string Description => "Collecting during the daily pass, against gait collect alone. [HOMES [MESSAGES_PER_HOME]]";

    public async Task RunAsync(string[] args)
    {
        int homes = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1000;
        var traffic = new FleetTraffic(homes, args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 100);
        using var folder = new TempFolder();
        (string first, string second) = (folder.PathOf("collect.db"), folder.PathOf("serve.db"));
        using (var filled = Database.Open(first, create: true))
        {
            StoredFleet.Add(filled, 0, homes, Days, StoredFleet.Walks(Days, 10));
        }

        File.Copy(first, second);
        double alone;
        using (Mosquitto broker = await Mosquitto.StartOpenAsync())
        using (var collect = new MeasuredGait("collect", "--broker", broker.Url, "--db", first))
        {
            await Eventually.TrueAsync(() => collect.IsCollecting, () => "gait collect to subscribe");
            alone = await FloodAsync(traffic, broker, first);
        }

        using Mosquitto other = await Mosquitto.StartOpenAsync();
        using var service = new MeasuredService(second, other);
        using var database = Database.Open(second);

        // What is published before the service has subscribed would reach nobody.
        await service.WaitUntilAsync(() => service.Analysed(database) > 0 && service.Gait.IsCollecting);
        long before = service.Analysed(database);
        double meanwhile = await FloodAsync(traffic, other, second);
        long after = service.Analysed(database);
        Console.WriteLine(
            $"{traffic.Messages.Count:N0} messages. Alone: {alone:N0}/s. During the pass: {meanwhile:N0}/s, {meanwhile / alone:F2} of that.");
        Console.WriteLine(after < homes
            ? $"The pass went from home {before} to home {after} of {homes} meanwhile."
            : "The pass ended before the messages did, so the ratio is too kind. Give more homes or fewer messages.");
    }

    private static async Task<double> FloodAsync(FleetTraffic traffic, Mosquitto broker, string db)
    {
        using var database = Database.Open(db);
        long start = Stopwatch.GetTimestamp();
        await traffic.PublishAsync(new BrokerConnection(BrokerUrl.Parse(broker.Url)));
        await Eventually.TrueAsync(() => database.Session.Number("SELECT count(*) FROM status") > 0, () => "the last message");
        long? stored = null;
        await Eventually.TrueAsync(
            () => (stored = database.Session.Number("SELECT count(*) FROM batches")) == traffic.Batches,
            () => $"{traffic.Batches} batches, of which {stored} are stored");
        return traffic.Messages.Count / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
