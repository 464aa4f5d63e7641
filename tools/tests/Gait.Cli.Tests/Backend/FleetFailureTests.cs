using System.Text;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Cli.Tests.Backend;

[TestClass]
internal sealed class FleetFailureTests
{
    private const int Homes = 40;
    private const int WalksEach = 100;

    /// <summary>No gateway answers resend requests here, so only the order of commit and acknowledgement can save a walk.</summary>
    [TestMethod]
    public async Task ACollectorKilledInMidStreamAndADatabaseCrashLeaveEveryWalkStoredOnce()
    {
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        ChildProcess Start(string id) =>
            ChildProcess.Gait(["collect", "--broker", mosquitto.Url, "--db", postgres.Url, "--group", "fleet", "--client-id", id]);
        long Query(string sql)
        {
            using var database = Database.Open(postgres.Url);
            return database.Session.Number(sql) ?? 0;
        }

        Task StoredAsync(int walks) => Eventually.TrueAsync(
            () => Query("SELECT count(*) FROM walks") >= walks, () => $"{Query("SELECT count(*) FROM walks")} of {walks} walks");
        using ChildProcess survivor = Start("a");
        using ChildProcess victim = Start("b");
        await Task.WhenAll(survivor.WaitForAsync("Collecting"), victim.WaitForAsync("Collecting"));
        var connection = new BrokerConnection(BrokerUrl.Parse(mosquitto.Url));
        using IMqttClient gateways = BrokerConnection.NewClient();
        await connection.ConnectAsync(gateways, connection.Options("gateways").Build(), CancellationToken.None);
        await PublishAsync(gateways, 1, 25);
        await StoredAsync(25 * Homes);

        // A lock holds both collectors inside a transaction, with messages received and not committed.
        using (var blocker = Database.Open(postgres.Url))
        {
            blocker.Session.Execute("BEGIN; LOCK TABLE walks IN SHARE MODE");
            await PublishAsync(gateways, 21, 50);
            await Eventually.TrueAsync(
                () => Query("SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'walks'::regclass") == 2,
                () => "two blocked");
            victim.Kill();
            await postgres.CrashAsync();
        }

        await PublishAsync(gateways, 51, 75);
        await survivor.WaitForAsync("no message is acknowledged");
        await postgres.ResumeAsync();
        using ChildProcess revived = Start("b");
        await PublishAsync(gateways, 71, WalksEach);
        await StoredAsync(Homes * WalksEach);

        await revived.WaitForAsync("Collecting");
        Assert.AreEqual(0, await survivor.TerminateAsync(), survivor.ToString());
        Assert.AreEqual(0, await revived.TerminateAsync(), revived.ToString());
        Assert.AreEqual(Homes * WalksEach, Query("SELECT count(*) FROM walks"));
        Assert.AreEqual(Homes * WalksEach, Query("SELECT count(DISTINCT (home, seq)) FROM walks WHERE speed_mm_s = 500 + seq"));
        Assert.AreEqual(0, Query("SELECT count(*) FROM rejected"));
        Assert.Contains("The database is back", survivor.Error);
        Assert.MatchesRegex("Stored [1-9]", survivor.Out);
        Assert.MatchesRegex("Stored [1-9]", revived.Out);
    }

    private static async Task PublishAsync(IMqttClient client, int firstSeq, int lastSeq)
    {
        for (int seq = firstSeq; seq <= lastSeq; seq++)
        {
            long utcMs = 1_772_439_330_120 + (seq * 60_000);
            byte[] walk = Encoding.UTF8.GetBytes(
                $$"""{"epoch":"9f3a01c2","seq":{{seq}},"t":{{utcMs}},"dir":1,"v":{{500 + seq}},"at":[0,6,9,12],"flags":0}""");
            string?[] refusals = await Task.WhenAll(Enumerable.Range(0, Homes)
                .Select(home => client.TryPublishAsync($"gait/v1/h{home}/walk", walk, retain: false, CancellationToken.None)));
            Assert.IsEmpty(refusals.OfType<string>());
        }
    }
}
