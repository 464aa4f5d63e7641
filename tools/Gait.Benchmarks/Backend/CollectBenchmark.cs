using System.Diagnostics;
using System.Globalization;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Server.Collecting;
using Gait.Testing;
using MQTTnet;

namespace Gait.Benchmarks.Backend;

/// <summary>
/// The collector against a subscriber that discards, on Mosquitto. "live" has the publisher flood the broker meanwhile;
/// "queued" has every message waiting at the broker, so that nothing but the subscriber sets the pace.
/// </summary>
internal sealed class CollectBenchmark : IBenchmark
{
    private const int Fleet = 100_000;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    public string Name => "collect";

    public string Description =>
        "gait collect against a discarding subscriber, 10,000 homes. [MESSAGES_PER_HOME [live|queued|both [HOMES]]]";

    public async Task RunAsync(string[] args)
    {
        int homes = args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : 10_000;
        var traffic = new FleetTraffic(homes, args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 40);
        double perDay = traffic.PerDay(Topics.Walk) + traffic.PerDay(Topics.Events) + traffic.PerDay(Topics.Health);
        Console.WriteLine(
            $"A simulated home's day: {traffic.PerDay(Topics.Walk):F0} walks, {traffic.PerDay(Topics.Events):F0} batches of "
            + $"{traffic.FiringsPerDay:F0} firings, {traffic.PerDay(Topics.Health):F0} health reports.");
        Console.WriteLine(
            $"{homes:N0} homes, {traffic.Messages.Count:N0} messages of {traffic.Messages.Average(message => message.Payload.Length):F0} "
            + $"bytes on average. {Fleet:N0} homes would send {perDay * Fleet / 86_400:N0} a second.");
        Console.WriteLine(
            "\n| load | subscriber | messages a second | of the yardstick | CPU, s | the yardstick's CPU over this | peak, MB | disk |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|---|");
        foreach (string mode in args is [_, not "both", ..] ? args[1..2] : ["live", "queued"])
        {
            bool live = mode == "live";
            Pace discarded = await DiscardAsync(traffic, live);
            Console.WriteLine($"| {mode} | discards | {discarded.PerS:N0} | | {discarded.CpuS:F1} | | | |");
            using var folder = new TempFolder();
            Console.WriteLine($"| {mode} | SQLite | {await CollectAsync(traffic, live, folder.PathOf("gait.db"), discarded)} |");
            await using PostgresServer postgres = await PostgresServer.StartAsync();
            Console.WriteLine($"| {mode} | PostgreSQL | {await CollectAsync(traffic, live, postgres.Url, discarded)} |");
        }

        Console.WriteLine("\nCPU is that of the subscriber, the broker and, under live load, the publisher. PostgreSQL's own is left out.");
    }

    private static async Task<Pace> DiscardAsync(FleetTraffic traffic, bool live)
    {
        using Mosquitto mosquitto = await StartBrokerAsync();
        var connection = new BrokerConnection(BrokerUrl.Parse(mosquitto.Url));
        if (!live)
        {
            await QueueAsync(traffic, connection);
        }

        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        int left = traffic.Messages.Count;
        using IMqttClient client = BrokerConnection.NewClient();
        client.ApplicationMessageReceivedAsync += _ => --left == 0 ? Task.FromResult(done.TrySetResult()) : Task.CompletedTask;
        client.DisconnectedAsync += end => Task.FromResult(
            done.TrySetException(new IOException($"Cut off with {left} to go: {end.Reason}\n{mosquitto.Log}", end.Exception)));
        (long start, TimeSpan cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime + mosquitto.Cpu);
        await SubscribeAsync(client, connection);
        await Task.WhenAny(Task.WhenAll(done.Task, live ? traffic.PublishAsync(connection) : done.Task), Task.Delay(TimeLimit));
        await (done.Task.IsCompleted ? done.Task : throw new TimeoutException($"{left} messages never came.\n{mosquitto.Log}"));
        double cpuS = (Environment.CpuUsage.TotalTime + mosquitto.Cpu - cpu).TotalSeconds;
        return new Pace(traffic.Messages.Count / Stopwatch.GetElapsedTime(start).TotalSeconds, cpuS);
    }

    private static async Task<string> CollectAsync(FleetTraffic traffic, bool live, string db, Pace discarded)
    {
        using Mosquitto mosquitto = await StartBrokerAsync();
        var connection = new BrokerConnection(BrokerUrl.Parse(mosquitto.Url));
        using var database = Database.Open(db, create: true);
        if (!live)
        {
            await QueueAsync(traffic, connection);
        }

        // A queue flows from the moment of connecting, before the collector says a word, so its start-up counts against it.
        long start = Stopwatch.GetTimestamp();
        using var gait = new MeasuredGait("collect", "--broker", mosquitto.Url, "--db", db, "--client-id", "measured");
        (TimeSpan publisherCpu, TimeSpan queueingCpu) = (TimeSpan.Zero, mosquitto.Cpu);
        if (live)
        {
            await gait.FirstNote;
            (start, TimeSpan before) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            await traffic.PublishAsync(connection);
            publisherCpu = Environment.CpuUsage.TotalTime - before;
        }

        long? Stored() => database.Session.Number("SELECT (SELECT count(*) FROM walks) + (SELECT count(*) FROM batches)");

        // The last status may be committed just before other homes' last records. Counting those is slow, so it waits for the status.
        bool IsDone() => database.Session.Number("SELECT count(*) FROM status") > 0 && Stored() == traffic.Walks + traffic.Batches;
        while (!IsDone() && gait.Sample() && Stopwatch.GetElapsedTime(start) < TimeLimit)
        {
            await Task.Delay(50);
        }

        double rate = traffic.Messages.Count / Stopwatch.GetElapsedTime(start).TotalSeconds;
        gait.Sample();
        if (Stored() != traffic.Walks + traffic.Batches)
        {
            throw new InvalidOperationException($"The collector stored {Stored()} of {traffic.Walks + traffic.Batches} records.");
        }

        double cpuS = (gait.Cpu + publisherCpu + mosquitto.Cpu - queueingCpu).TotalSeconds;
        return $"{rate:N0} | {rate / discarded.PerS:F2} | {cpuS:F1} | {discarded.CpuS / cpuS:F2} | "
            + $"{gait.PeakMb:F0} | {Sizes(database, traffic)}";
    }

    private static string Sizes(Database database, FleetTraffic traffic)
    {
        if (database.Session.Engine == "sqlite")
        {
            long file = database.Session.Number("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size") ?? 0;
            return $"{file / 1e6:F0} MB";
        }

        double Bytes(string table) => database.Session.Number($"SELECT pg_total_relation_size('{table}')") ?? 0;
        return $"{Bytes("walks") / traffic.Walks:F0} bytes a walk, {Bytes("batches") / traffic.Batches:F0} a batch";
    }

    private static Task<Mosquitto> StartBrokerAsync() => Mosquitto.StartOpenAsync("log_type information");

    private static async Task QueueAsync(FleetTraffic traffic, BrokerConnection connection)
    {
        using (IMqttClient client = BrokerConnection.NewClient())
        {
            await SubscribeAsync(client, connection);
            await client.DisconnectAsync();
        }

        await traffic.PublishAsync(connection);
    }

    // The same session, window and topics as the collector's.
    private static async Task SubscribeAsync(IMqttClient client, BrokerConnection connection)
    {
        MqttClientOptionsBuilder options = connection.Options("measured").WithCleanStart(false).WithSessionExpiryInterval(3600);
        await connection.ConnectAsync(client, options.WithReceiveMaximum(StoreLoop.Window).Build(), CancellationToken.None);
        await client.TrySubscribeAsync(BrokerFeed.Names.Select(Topics.OfAllHomes), CancellationToken.None);
    }

    private readonly record struct Pace(double PerS, double CpuS);
}
