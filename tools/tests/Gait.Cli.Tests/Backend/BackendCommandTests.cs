using System.Text.Json.Nodes;
using Gait.Testing;

namespace Gait.Cli.Tests.Backend;

[TestClass]
internal sealed class BackendCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string[] _home;
    private readonly string _walks;

    public BackendCommandTests()
    {
        string config = _folder.Write("home.json", """{"home":"h001","timezone":"Europe/Berlin","sensors":[{"id":"hall"}]}""");
        _home = ["--config", config, "--db", Db];
        _walks = _folder.Write("[red]walks.csv", "time,speed_m_s\n2026-03-02 00:30:00,0.9\n2026-03-03 10:00:00,1.1\n");
    }

    private string Db => _folder.PathOf("gait.db");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ImportThenStatusThenExport()
    {
        Assert.Contains("added 2 walk(s)", (await GaitRun.OfAsync(["import", _walks, .. _home], input: "")).Expect(0).Out);
        Assert.Contains("added 0 walk(s)", (await GaitRun.OfAsync(["import", _walks, .. _home])).Expect(0).Out);

        Assert.MatchesRegex(@"h001 +imported", (await GaitRun.OfAsync("status", "--db", Db)).Expect(0).Out);
        JsonNode status = JsonNode.Parse((await GaitRun.OfAsync("status", "--db", Db, "--json")).Expect(0).Out)!["homes"]![0]!;
        Assert.AreEqual(("imported", "2026-03-03T09:00:00Z"), ((string?)status["state"], (string?)status["lastWalk"]));
        Assert.AreEqual(0, (int)status["walks"]!["missing"]!);

        string file = _folder.PathOf("out.csv");
        (await GaitRun.OfAsync(["export", "walks", .. _home, "--from", "2026-03-02", "--to", "2026-03-02", "--out", file])).Expect(0);
        Assert.AreEqual(
            "home,epoch,seq,time,direction,speed_m_s,flags,tag\nh001,ffffffff,1,2026-03-01T23:30:00.000Z,,0.900,0,ffffffff\n",
            await File.ReadAllTextAsync(file));
    }

    [TestMethod]
    public async Task ErasingNeedsConsent()
    {
        (await GaitRun.OfAsync(["import", _walks, .. _home])).Expect(0);

        Assert.Contains("--yes", (await GaitRun.OfAsync(["erase", .. _home])).Expect(2).Error);
        (await GaitRun.OfAsync(["erase", .. _home], input: "y\n")).Expect(1);
        (await GaitRun.OfAsync("erase", "--home", "h%", "--db", Db, "--yes")).Expect(2);
        Assert.Contains("2 walk(s)", (await GaitRun.OfAsync(["erase", .. _home], input: "h001\n")).Expect(0).Out);

        GaitRun export = (await GaitRun.OfAsync(["export", "walks", .. _home, "--format", "jsonl"])).Expect(0);
        Assert.AreEqual("", export.Out);
        Assert.Contains("holds nothing", export.Error);
    }

    [TestMethod]
    public async Task AnExportDoesNotOverwriteItsDatabase()
    {
        (await GaitRun.OfAsync(["import", _walks, .. _home])).Expect(0);

        (await GaitRun.OfAsync(["export", "walks", .. _home, "--out", Db])).Expect(2);

        (await GaitRun.OfAsync("status", "--db", Db)).Expect(0);
    }

    [TestMethod]
    public async Task AnEndlessLineIsRefusedBeforeADatabaseIsMade()
    {
        GaitRun run = await GaitRun.OfAsync(["import", _walks, _folder.Write("long.txt", new string('x', 200_000)), .. _home]);

        Assert.Contains("long.txt", run.Expect(2).Error);
        Assert.IsFalse(File.Exists(Db));
    }

    [TestMethod]
    [DataRow("status", "no database")]
    [DataRow("collect", "--embedded-broker")]
    [DataRow("collect --broker mqtt://127.0.0.1:PORT --group fleet", "--client-id")]
    [DataRow("collect --broker mqtt://127.0.0.1:PORT --group a/# --client-id a", "no /, + or #")]
    [DataRow("collect --broker mqtt://127.0.0.1:PORT --ca ca.pem", "no TLS")]
    [DataRow("collect --embedded-broker --broker mqtts://127.0.0.1:PORT", "--certificate")]
    [DataRow("collect --embedded-broker --broker mqtt://127.0.0.1:PORT --user ann", "GAIT_BROKER_PASSWORD")]
    [DataRow("export walks --config HOME --from 02/03/2026", "not a date")]
    [DataRow("export walks --config HOME --from 2026-03-03 --to 2026-03-02", "after")]
    [DataRow("export walks --config HOME --format xlsx", "jsonl")]
    [DataRow("erase --yes", "either")]
    public async Task WrongUsageNamesTheCureAndMakesNoDatabase(string line, string expected)
    {
        IEnumerable<string> args = line.Replace("PORT", $"{FreePort.Next()}").Split(' ').Select(arg => arg == "HOME" ? _home[1] : arg);

        GaitRun run = await GaitRun.OfAsync([.. args, "--db", Db]);

        Assert.Contains(expected, run.Expect(2).Error);
        Assert.IsFalse(File.Exists(Db));
    }
}
