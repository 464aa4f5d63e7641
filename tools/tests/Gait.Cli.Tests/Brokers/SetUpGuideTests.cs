using Gait.Data.Storage;
using Gait.Gateway.Hosting;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Brokers;

/// <summary>Runs the commands of docs/broker.md against a real Mosquitto, with virtual boards for the gateways.</summary>
[TestClass]
internal sealed class SetUpGuideTests
{
    [TestMethod]
    public async Task TenCommandsBringTwoHomesWalksInAndRetiringOneCutsItOff()
    {
        List<string> commands = GuidePage.Commands("broker.md", "The ten commands");
        Assert.IsLessThanOrEqualTo(10, commands.Count);
        using var site = new Site();
        using var stop = new CancellationTokenSource();
        Task<GaitRun>? serving = null;
        foreach (string line in commands)
        {
            await (line.Split(' ') switch
            {
                ["apt-get", "install", "mosquitto"] => Task.CompletedTask,
                ["gait", "broker", "init", ..] => site.InitAsync(line),
                ["systemctl", "restart", "mosquitto"] => site.Mosquitto.RestartAsync(),
                ["gait", "flash", "--config", string config] => RehearseFlashAsync(site, config),
                ["gait", "serve", ..] => Task.FromResult(serving = Task.Run(() =>
                    site.RunAsync($"{line} --listen 127.0.0.1:{FreePort.Next()}", site.Passwords["@collector"], cancel: stop.Token))),
                _ => ExpectDoneAsync(site.RunAsync(line)),
            });
        }

        await Eventually.TrueAsync(() => site.Mosquitto.Log.Contains("u'@collector'") || serving!.IsCompleted, () => site.Mosquitto.Log);
        await using GatewayHost first = await StartAsync(site, "h001");
        await using GatewayHost second = await StartAsync(site, "h002");
        await Task.WhenAll(WalkAsync(site, first, "h001"), WalkAsync(site, second, "h002"));
        await Eventually.TrueAsync(() => Walks(site) == 2 || serving!.IsCompleted, () => site.Mosquitto.Log);

        GaitRun retired = (await site.RunAsync(GuidePage.Commands("broker.md", "When a home leaves").Single())).Expect(0);
        Assert.Contains("Revoked the account of h002", retired.Out);
        await Eventually.TrueAsync(() => !second.Online, () => "the broker to cut the connection");
        await Assert.ThrowsAsync<JobFailedException>(() => site.OpenAsync("h002"));
        Assert.IsTrue(first.Online);

        GaitRun again = await site.RunAsync($"gait home add --config h002.json --db gait.db --broker-dir \"{site.Files.Root}\"");
        Assert.Contains("The broker has no account for h002", again.Expect(0).Error);
        GaitRun added = await site.RunAsync("gait broker add --config h001.json --config h002.json");
        Assert.MatchesRegex(@"^h002 \S+$", added.Expect(0).Out.Trim());

        await stop.CancelAsync();
        (await serving!).Expect(0);
        foreach (string secret in new[] { "ca.key", "server.key", "admin.json" }.Where(_ => !OperatingSystem.IsWindows()))
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(site.Files.PathOf(secret)).UnixFileMode);
        }
    }

    private static async Task ExpectDoneAsync(Task<GaitRun> run) => (await run).Expect(0);

    // There is no board, and gait flash refuses a broker on loopback. A dry run still checks that a board can use the CA.
    private static async Task RehearseFlashAsync(Site site, string config)
    {
        Home home = HomeFile.Load(site.Folder.PathOf(config));
        HomeFile.Save(home with { Broker = home.Broker! with { Host = "broker.example.org" } }, site.Folder.PathOf("rehearsal.json"));
        Assert.Contains("nanoff", (await site.RunAsync("gait flash --config rehearsal.json --dry-run")).Expect(0).Out);
    }

    private static Home Load(Site site, string name) => HomeFile.Load(site.Folder.PathOf($"{name}.json"));

    private static Task<GatewayHost> StartAsync(Site site, string name) =>
        Site.StartGatewayAsync(Load(site, name), site.Folder.PathOf(name), site.Passwords[name]);

    private static Task WalkAsync(Site site, GatewayHost gateway, string name) =>
        gateway.PlayAsync(Simulator.Ideal(Load(site, name)).Reads([new Pass(gateway.UtcMs + 20_000, 50)]));

    private static long? Walks(Site site)
    {
        using var database = Database.Open(site.Folder.PathOf("gait.db"));
        return database.Session.Number("SELECT count(*) FROM walks");
    }
}
