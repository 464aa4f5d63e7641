using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Server.Alarms;
using Gait.Testing;

namespace Gait.Cli.Tests.Backend;

/// <summary>What only version 2 of the database holds: home files, alarms, and what an import needs to go on.</summary>
[TestClass]
internal sealed class StoredDatabaseTests
{
    [TestMethod]
    public async Task Version2KeepsItsHomesAndAlarmsAndAnImportGoesOn()
    {
        using var folder = new TempFolder();
        string db = folder.PathOf("gait.db");
        using (var session = Session.Open(db, create: true))
        {
            session.Execute(await File.ReadAllTextAsync(Repository.PathOf("tools/tests/Gait.Data.Tests/Storage/Fixtures/2-sqlite.sql")));
        }

        string home = folder.Write("home.json", """
            {"home":"h002","timezone":"Europe/Berlin","sensors":[{"id":"a"},{"id":"b"},{"id":"c"},{"id":"d"}],
             "line":{"sensors":["a","b","c","d"],"positionsCm":[0,61,122,183]}}
            """);
        int[] minutes = [20, 30];
        string log = folder.Write("log.txt", string.Concat(minutes.SelectMany(minute =>
            new[] { "00.100 a", "00.710 b", "01.320 c", "01.930 d" }.Select(firing => $"2026-03-02 08:{minute}:{firing} ON\n"))));

        Assert.Contains("2025-03-02T07:10:00.100Z", (await GaitRun.OfAsync("export", "walks", "--home", "h002", "--db", db)).Expect(0).Out);
        (await GaitRun.OfAsync("import", log, "--config", home, "--db", db)).Expect(0);

        using var database = Database.Open(db);
        Assert.AreSequenceEqual([1000, 1000, 1000, 1000, 1000], database.ReadWalks("h002", Period.All).Select(walk => walk.SpeedMmS));
        Assert.DoesNotContain("h003", (await GaitRun.OfAsync("status", "--db", db)).Expect(0).Out, "It is retired.");
        Assert.Contains("h003", (await GaitRun.OfAsync("home", "list", "--db", db)).Expect(0).Out);
        Assert.IsNotEmpty(AlarmTable.Of(database.Session, "h001"));
    }
}
