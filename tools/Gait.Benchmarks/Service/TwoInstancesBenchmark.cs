using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Testing;
using MQTTnet;

namespace Gait.Benchmarks.Service;

/// <summary>Two instances on one PostgreSQL, one of which gets SIGKILL in mid-pass. Every home has just slowed.</summary>
internal sealed class TwoInstancesBenchmark : IBenchmark
{
    private const int Days = 120;

    public string Name => "serve-kill";

    public string Description => "Two instances share a PostgreSQL, and one is killed in mid-pass. [HOMES]";

    public async Task RunAsync(string[] args)
    {
        int homes = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1000;
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using Mosquitto broker = await Mosquitto.StartOpenAsync();
        using var webhook = new Webhook();
        using var database = Database.Open(postgres.Url, create: true);
        StoredFleet.Add(database, 0, homes, Days, StoredFleet.Walks(Days, slowingEvery: 1));
        ConcurrentQueue<string> published = [];
        using IMqttClient subscriber = await SubscribeAsync(broker, published);

        MeasuredService Start(string id) => new(postgres.Url, broker, "--group", "fleet", "--client-id", id, "--webhook", webhook.Url);
        using MeasuredService survivor = Start("a");
        using (MeasuredService killed = Start("b"))
        {
            await Task.WhenAll(survivor.Gait.FirstNote, killed.Gait.FirstNote);
            await survivor.WaitUntilAsync(() => survivor.Analysed(database) >= homes / 2);
            (long mine, long theirs) = (await AnalysesAsync(survivor), await AnalysesAsync(killed));
            long done = survivor.Analysed(database);
            Console.WriteLine(done < homes && mine > 0 && theirs > 0
                ? $"Killed one instance with {done} of {homes} homes done. It had analysed {theirs}, and the other {mine}."
                : throw new InvalidOperationException($"The pass was not shared, or had ended ({mine} and {theirs}). Give more homes."));
        }

        double killedAtS = survivor.Seconds;
        await survivor.WaitUntilAsync(() =>
            survivor.Analysed(database) == homes && database.Session.Number("SELECT count(*) FROM deliveries WHERE sent_ms IS NULL") == 0);
        Console.WriteLine($"The other had finished and delivered everything {survivor.Seconds - killedAtS:F0} s later.");

        // What each home should raise, from an analysis made here.
        ILookup<int, string> ofDrawn = Enumerable.Range(0, StoredFleet.Drawn)
            .SelectMany(index => new HomeAnalyses(database.ReadHistory(database.FindHome(StoredFleet.Name(index))!)).Changes.Conditions
                .Where(condition => condition.Kind.Alarm is not null)
                .Select(condition => (
                    Index: index,
                    End: $"/{condition.Kind.Alarm}/{DateTimeOffset.FromUnixTimeMilliseconds(condition.FoundUtcMs ?? 0):yyyy-MM-dd}")))
            .ToLookup(alarm => alarm.Index, alarm => alarm.End);
        string[] expected =
            [.. Enumerable.Range(0, homes).SelectMany(home => ofDrawn[home % StoredFleet.Drawn].Select(end => StoredFleet.Name(home) + end))];
        string[] stored = [.. database.Session.Read<string>("SELECT id FROM alarms")];
        string[] news = [.. database.Session.Read<string>("SELECT id FROM alarms WHERE history = 0")];
        await Eventually.TrueAsync(() => published.Count >= news.Length, () => "the broker's last messages");
        Report("Stored", expected, stored, mayRepeat: false);
        Report("MQTT", news, [.. published.Select(IdOf)], mayRepeat: true);
        Report("Webhook", news, [.. webhook.Posts.Select(post => post.Body).Where(body => body.Length > 0).Select(IdOf)], mayRepeat: true);
    }

    private static string IdOf(string payload) => (string)JsonNode.Parse(payload)!["id"]!;

    private static void Report(string what, string[] expected, string[] seen, bool mayRepeat)
    {
        (int missing, int stray, int repeats) =
            (expected.Except(seen).Count(), seen.Except(expected).Count(), seen.Length - seen.Distinct().Count());
        Console.WriteLine($"{what,-8} {expected.Length} expected, {missing} missing, {stray} unexpected, {repeats} repeated");
        if (missing + stray > 0 || (repeats > 0 && !mayRepeat))
        {
            throw new InvalidOperationException($"{what}: the alarms are not those expected.");
        }
    }

    private static async Task<long> AnalysesAsync(MeasuredService service)
    {
        const string Metric = "gait_analyses_total ";
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string[] lines = (await client.GetStringAsync(new Uri(service.Address, "/metrics"))).Split('\n');
        return long.Parse(
            lines.Single(line => line.StartsWith(Metric, StringComparison.Ordinal))[Metric.Length..], CultureInfo.InvariantCulture);
    }

    private static async Task<IMqttClient> SubscribeAsync(Mosquitto broker, ConcurrentQueue<string> published)
    {
        IMqttClient client = BrokerConnection.NewClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            published.Enqueue(received.ApplicationMessage.ConvertPayloadToString());
            return Task.CompletedTask;
        };
        var connection = new BrokerConnection(BrokerUrl.Parse(broker.Url));
        await connection.ConnectAsync(client, connection.Options("reader").Build(), CancellationToken.None);
        await client.TrySubscribeAsync([Topics.OfAllHomes(Topics.Alarm)], CancellationToken.None);
        return client;
    }
}
