using Gait.Cli.Tests.Brokers;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests;

/// <summary>On a terminal, a command asks for a password that it needs and that the environment lacks.</summary>
[TestClass]
internal sealed class PasswordPromptTests
{
    [TestMethod]
    [DataRow("gait reboot --config h001.json")]
    [DataRow("gait resend --config h001.json --stream walk")]
    public async Task ARemoteCommandAsks(string line)
    {
        using Site site = await Site.StartAsync("h001");
        await using GatewayHost gateway = await site.InstallAsync("h001");
        await Site.WalkAsync(gateway);

        Assert.Contains("password for h001", (await site.RunAsync(line, site.Passwords["h001"])).Expect(0).Error);
        Assert.Contains("refused the login as h001 (", (await site.RunAsync(line, "wrong")).Expect(1).Error);
    }

    [TestMethod]
    [DataRow("h001", "gait run --config h001.json --port {0} --state {1}")]
    [DataRow("@collector", "gait collect --broker mqtts://broker.example.org --ca /etc/mosquitto/gait/ca.crt --user @collector --db gait.db")]
    public async Task ALastingCommandAsks(string user, string line)
    {
        using Site site = await Site.StartAsync(user);
        using var port = new PseudoTerminal();
        using var stop = new CancellationTokenSource();
        HomeFile.Save(SampleHomes.Line() with { Broker = site.Broker }, site.Folder.PathOf("h001.json"));
        line = line.Replace("{0}", port.Device).Replace("{1}", site.Folder.PathOf("state"));

        Task<GaitRun> running = Task.Run(() => site.RunAsync(line, site.Passwords[user], cancel: stop.Token));
        await Eventually.TrueAsync(() => site.Mosquitto.Log.Contains($"u'{user}'") || running.IsCompleted, () => site.Mosquitto.Log);
        await stop.CancelAsync();

        Assert.Contains($"password for {user}", (await running).Expect(0).Error);
    }

    [TestMethod]
    public async Task NobodyIsAskedWhereTheBrokerWantsNone()
    {
        using var folder = new TempFolder();
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        HomeFile.Save(SampleHomes.Line() with { Broker = broker.Broker }, folder.PathOf("home.json"));

        GaitRun run = await GaitRun.OfAsync(["reboot", "--config", folder.PathOf("home.json"), "--timeout", "1"], input: "");

        Assert.DoesNotContain("password", run.Expect(1).Error);
    }

    [TestMethod]
    public async Task TheServiceAsksForThePagesPassword()
    {
        GaitRun run = await GaitRun.OfAsync(["serve", "--embedded-broker", "--db", "unused.db", "--web-user", "ann"], input: "short");

        Assert.Contains("password for the pages", run.Expect(2).Error);
        Assert.Contains("must have at least", run.Error);
    }

    [TestMethod]
    public async Task TheDatabasesPasswordIsAskedFor()
    {
        await using PostgresServer postgres = await PostgresServer.StartAsync();
        using (var database = Database.Open(postgres.Url, create: true))
        {
            database.Session.Execute("ALTER USER gait PASSWORD 'secret'");
            database.Session.Execute(
                "DO $$ BEGIN EXECUTE format('COPY (SELECT ''host all all all scram-sha-256'') TO %L', current_setting('hba_file')); END $$");
            database.Session.Execute("SELECT pg_reload_conf()");
        }

        await Eventually.TrueAsync(() => PostgresPassword.MissingFor(postgres.Url) is not null, () => "the server to want a password");
        try
        {
            GaitRun run = await GaitRun.OfAsync(["home", "list", "--db", postgres.Url], input: "secret");
            Assert.Contains("password for gait@127.0.0.1", run.Expect(0).Error);
        }
        finally
        {
            Environment.SetEnvironmentVariable(PostgresPassword.Variable, null);
        }
    }
}
