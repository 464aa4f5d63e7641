using Gait.Cli.Tests.Brokers;
using Gait.Data.Storage;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Backend;

/// <summary>Runs the commands of docs/database.md, with a gateway, a real Mosquitto and a collector around them.</summary>
[TestClass]
internal sealed class BackupGuideTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("SQLite", "sqlite3", "sqlite3")]
    [DataRow("PostgreSQL", "pg_dump", "postgresql")]
    public async Task ARestoredDatabaseHasTheBackupAndFetchesWhatCameSince(string engine, string program, string package)
    {
        Programs.Find(program, package);
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        await using PostgresServer? postgres = engine == "SQLite" ? null : await PostgresServer.StartAsync();
        string db = postgres?.Url ?? _folder.PathOf("gait.db");
        Home home = SampleHomes.Line() with { Broker = BrokerUrl.Parse(mosquitto.Url) };
        Task<Collector> CollectAsync() => Collector.StartAsync(new BrokerConnection(home.Broker), new CollectorOptions(db) { GraceMs = 100 });
        await using GatewayHost gateway = await Site.StartGatewayAsync(home, _folder.PathOf("state"), password: null);
        async Task WalkAsync(string seqs)
        {
            await Site.WalkAsync(gateway);
            await Eventually.TrueAsync(() => Stored(db) == seqs, () => $"walks {seqs}, and not {Stored(db)}");
        }

        await using (await CollectAsync())
        {
            await WalkAsync("1");
            await RunAsync($"Back up {engine}", db);
            await WalkAsync("1 2");
        }

        await RunAsync($"Restore {engine}", db);
        Assert.AreEqual("1", Stored(db));

        await using (await CollectAsync())
        {
            await WalkAsync("1 2 3");
        }
    }

    private static string Stored(string db)
    {
        using var database = Database.Open(db);
        return string.Join(' ', database.Session.Read<long>("SELECT seq FROM walks ORDER BY seq"));
    }

    private async Task RunAsync(string heading, string db)
    {
        string script = string.Join('\n', ["cd \"$FOLDER\"", .. GuidePage.Commands("database.md", heading)]);
        using var shell = new ChildProcess("sh", ["-ec", script], new() { ["DB"] = db, ["FOLDER"] = _folder.Root });
        Assert.AreEqual(0, await shell.ExitCodeAsync(), shell.ToString());
    }
}
