using Gait.Cli.Tests.Brokers;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Updates;
using Gait.Setup.Flashing;
using Gait.Setup.Tests.Flashing;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Updating;

/// <summary>Runs the commands of docs/update.md against a real Mosquitto, with its access list and TLS.</summary>
[TestClass]
internal sealed class UpdateGuideTests
{
    [TestMethod]
    public async Task OneHomeAndThenTheFleetAreUpdatedAndStatusShowsIt()
    {
        using Site site = await Site.StartAsync("h001 h002 @operator @collector");
        await using LoaderBoard first = Flash(site, "h001");
        await using LoaderBoard second = Flash(site, "h002");
        using var stop = new CancellationTokenSource();
        Task<GaitRun> collecting = Task.Run(() => site.RunAsync(
            "gait collect --broker mqtts://broker.example.org --ca /etc/mosquitto/gait/ca.crt --user @collector --db gait.db",
            site.Passwords["@collector"],
            cancel: stop.Token));
        await Eventually.TrueAsync(() => site.Mosquitto.Log.Contains("u'@collector'") || collecting.IsCompleted, () => site.Mosquitto.Log);
        await Eventually.TrueAsync(() => Reports(site, "0.3.0") == 2, () => site.Mosquitto.Log);
        List<string> fleet = GuidePage.Commands("update.md", "A fleet");

        await UpdateAsync(site, GuidePage.Commands("update.md", "One home").Single(), "h001", "0.3.1", loads: true);
        GaitRun both = await UpdateAsync(site, fleet[0], "@operator", "0.3.1", loads: true);
        await UpdateAsync(site, fleet[0] + " --home h002", "@operator", "0.3.2", loads: false);

        Assert.AreEqual("h001: runs 0.3.1 already.\nh002: 0.3.1 has passed its trial.\n", both.Out.ReplaceLineEndings("\n"));
        await Eventually.TrueAsync(() => Reports(site, "0.3.2") == 1, () => "the report of the rollback");

        // The health that follows the restart can overtake the batch of firings that the trial waited for.
        Assert.MatchesRegex(
            @"(?s)VERSION.*h002 +online .* \d+\.\d+\.\d+ +(backlog: [^;]*; )?update-rolled-back \(0.3.2 was rolled back, because it did not load\)",
            (await site.RunAsync(fleet[1])).Expect(0).Out);
        await stop.CancelAsync();
        await collecting;
    }

    private static LoaderBoard Flash(Site site, string name)
    {
        Home home = SampleHomes.Line() with { Name = name, Broker = site.Broker };
        HomeFile.Save(home, site.Folder.PathOf($"{name}.json"));
        var setup = LoaderSetup.Of(SampleRelease.Write(site.Folder, "0.3.0"), new KeyFolder(site.Folder.PathOf("keys")));
        setup.Keys.Save(setup.Key);
        return new LoaderBoard(home, setup, site.Passwords[name]);
    }

    private static async Task<GaitRun> UpdateAsync(Site site, string line, string user, string version, bool loads) =>
        (await site.RunAsync(
            $"{line} --image \"{SampleRelease.Write(site.Folder, version, loads).FullPath}\"",
            site.Passwords[user],
            new() { [KeyFolder.Variable] = site.Folder.PathOf("keys") })).Expect(loads ? 0 : 1);

    private static long? Reports(Site site, string version)
    {
        using var database = Database.Open(site.Folder.PathOf("gait.db"), create: true);
        return database.Session.Number("SELECT count(*) FROM health WHERE payload LIKE $1", $"%\"{version}\"%");
    }
}
