using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Tests.Support;
using Gait.Model;
using Gait.Model.Records;
using Gait.Testing;
using Npgsql;

namespace Gait.Data.Tests.Storage;

[TestClass]
internal sealed class PostgresConnectionTests
{
    private static readonly Lazy<Task<PostgresServer>> Server = new(() => PostgresServer.StartAsync(tls: true));

    [ClassCleanup]
    public static async Task StopAsync()
    {
        if (Server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await Server.Value).DisposeAsync();
        }
    }

    [TestMethod]
    public void AUrlIsReadAsPsqlReadsIt()
    {
        NpgsqlConnectionStringBuilder settings = PostgresUrl.Parse("postgresql://ann:p%40ss;w@[::1]:6543/my%20db?sslmode=verify-full");

        Assert.AreEqual(
            ("ann", "p@ss;w", "::1", 6543, "my db", SslMode.VerifyFull),
            (settings.Username, settings.Password, settings.Host, settings.Port, settings.Database, settings.SslMode));
    }

    [TestMethod]
    [DataRow("postgres://ann:hunter2@127.0.0.1:PORT/gait")]
    [DataRow("postgres://ann:hunter2@127.0.0.1:PORT/gait?sslmode=perhaps")]
    [DataRow("postgres://ann:hunter2@127.0.0.1:PORT/gait?pasword=hunter2")]
    [DataRow("postgres://ann:hunter2@127.0.0.1:port/gait")]
    [DataRow("mysql://ann:hunter2@127.0.0.1:PORT/gait")]
    public void NoErrorShowsThePassword(string url)
    {
        var error = Assert.Throws<Exception>(() => Database.Open(url.Replace("PORT", $"{FreePort.Next()}"), create: true));

        Assert.IsTrue(error is BadInputException or JobFailedException, error.ToString());
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [TestMethod]
    [DataRow("postgres:///postgres?host=FOLDER&port=PORT&user=gait", "socket")]
    [DataRow("postgres://gait@/postgres?host=FOLDER&port=PORT&sslmode=require", "socket")]
    [DataRow("postgresql://gait@ENCODED:PORT/postgres", "socket")]
    [DataRow("postgres://gait@127.0.0.1:CLOSED,127.0.0.1:PORT/postgres?target_session_attrs=read-write", "tls")]
    [DataRow("postgres://gait@/postgres?host=127.0.0.1,FOLDER&port=CLOSED,PORT", "socket")]
    [DataRow("postgres://gait@127.0.0.1:PORT/postgres?target_session_attrs=primary&channel_binding=prefer", "tls")]
    [DataRow("postgres://gait@127.0.0.1:PORT/postgres?sslmode=require&sslrootcert=ROOT", "tls")]
    [DataRow("postgres://gait@127.0.0.1:PORT?dbname=postgres&sslmode=disable", "plain")]
    public async Task EveryFormOfUrlConnectsInItsWay(string form, string way)
    {
        PostgresServer server = await Server.Value;
        string url = form.Replace("PORT", $"{server.Port}").Replace("CLOSED", $"{FreePort.Next()}").Replace("ROOT", server.CaFile)
            .Replace("FOLDER", server.SocketFolder).Replace("ENCODED", Uri.EscapeDataString(server.SocketFolder));

        using var session = Session.Open(url, create: false);

        Assert.AreEqual(way, session.Read<string>(
            """
            SELECT CASE WHEN ssl THEN 'tls' WHEN inet_server_addr() IS NULL THEN 'socket' ELSE 'plain' END
            FROM pg_stat_ssl WHERE pid = pg_backend_pid()
            """).Single());
    }

    [TestMethod]
    [DataRow("sslmode=require&sslrootcert=OTHER", "certificate")]
    [DataRow("sslrootcert=system", "certificate")]
    [DataRow("target_session_attrs=standby", "No suitable host")]
    public async Task AServerThatIsNotTheOneAskedForIsRefused(string query, string cause)
    {
        using var folder = new TempFolder();
        using var other = new TestAuthority(folder.Root);
        string url = $"{(await Server.Value).Url}?{query.Replace("OTHER", other.CaFile)}";

        Assert.Contains(cause, Assert.ThrowsExactly<JobFailedException>(() => Session.Open(url, create: false)).Message);
    }

    [TestMethod]
    public async Task ThroughPgBouncerEachClientKeepsItsOwnLimitOnWaits()
    {
        using var folder = new TempFolder();
        int port = FreePort.Next();
        string settings = folder.Write("pgbouncer.ini", $"""
            [databases]
            postgres = host=127.0.0.1 port={(await Server.Value).Port} user=gait
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 1
            {(Environment.IsPrivilegedProcess ? "user = postgres" : "")}
            """);
        using var pooler = new ChildProcess(Programs.Find("pgbouncer", "pgbouncer"), [settings]);
        await pooler.WaitForAsync("process up");
        string url = $"postgres://gait@127.0.0.1:{port}/postgres";
        static string Limit(Database database) => database.Session.Read<string>("SHOW lock_timeout").Single();

        using var collector = Database.Open(url, create: true);
        collector.Session.LimitWaits(2000);
        collector.AddFirings(Wire.Home, [new Firing(Wire.T0, "hall")]);
        using var reader = Database.Open(url);

        Assert.AreEqual("2s", collector.Session.InTransaction(() => Limit(collector)));
        Assert.AreEqual("0", Limit(reader), "Nothing is left on the one connection that they share.");
        Assert.HasCount(1, reader.ReadFirings(Wire.Home, Period.All).ToList());
        Assert.Contains("ALTER ROLE", Assert.ThrowsExactly<JobFailedException>(() => Database.Open($"{url}?options=-cjit%3Don")).Message);
    }
}
