using System.Text;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Tests.Support;
using Gait.Model.Records;
using Gait.Server.Fleet;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Data.Tests.Storage;

[TestClass]
internal sealed class ErasureTests
{
    [TestMethod]
    [BothEngines]
    public async Task NoTableAndNoFileKeepsTheHomeAndOthersStay(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walk(1), Walk(3), Events(1), Status("online"), Health(), On("walk", "junk"), Walk(1, "h002"));
        db.Receive(Reply(db.Chase().Single().Id, "\"ok\":false,\"gone\":true"));
        db.Look();
        db.Database.AddFirings(Home, [new Firing(T0, "bedroom")]);
        List<string> tables = db.Texts(engine == Engine.Sqlite
            ? "SELECT t.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type <> 'index' AND c.name = 'home'"
            : "SELECT table_name::text FROM information_schema.columns WHERE column_name = 'home' AND table_schema = current_schema");
        Assert.HasCount(14, tables.Where(table => db.Count($"{table} WHERE home = '{Home}'") > 0));

        (long walks, string? remains) = Erasure.Erase(db.Database, Home);

        Assert.AreEqual((2, engine == Engine.Postgres), (walks, remains?.Contains("VACUUM FULL") == true));
        Assert.AreSequenceEqual(tables.Except(["firings", "homes"]).Order(), Schema.TablesOfHomes(db.Database.Session).Order());
        Assert.IsEmpty(tables.Where(table => db.Count($"{table} WHERE home = '{Home}'") > 0));
        Assert.HasCount(1, db.Walks("h002"));
        foreach (string path in Directory.GetFiles(db.Folder.Root).Where(path => !path.EndsWith("-shm", StringComparison.Ordinal)))
        {
            using var file = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), Encoding.Latin1);
            Assert.DoesNotMatchRegex($"{Home}|bedroom", await file.ReadToEndAsync());
        }
    }

    [TestMethod]
    [BothEngines]
    public async Task ErasedWalksAreNotFetchedBackFromTheGateway(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walks(1, 2, 3));
        Erasure.Erase(db.Database, Home);

        db.Receive(Health(next: 4));
        Assert.IsEmpty(db.Chase());
        Assert.AreEqual(default(StreamLoss), db.Status().Walks);

        db.Receive(Walk(5));
        Assert.AreEqual(new SeqRange(4, 4), db.Chase().Single().Range);
    }

    [TestMethod]
    [BothEngines]
    public async Task FromADateTheEarlierRecordsStayAndTheLaterDoNotReturn(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive([.. Walks(1, 2, 3), Walk(3, "h002"), Health(next: 4)]);
        long fromMs = db.Walks()[1].UtcMs!.Value;
        db.Database.AddFirings(
            Home, [new Firing(fromMs - 1000, "hall"), new Firing(fromMs, "bedroom"), new Firing(fromMs + 7_200_000, "bath")]);

        (long walks, _) = Erasure.EraseFrom(db.Database, Home, NodaTime.Instant.FromUnixTimeMilliseconds(fromMs).InUtc());
        db.Receive([.. Walks(2, 3), Health(next: 4)]);

        Assert.AreEqual((2, 1, 1), (walks, db.Walks().Single().Seq, db.Walks("h002").Count));
        Assert.AreEqual("hall", db.Firings().Single().Sensor);
        Assert.AreEqual("h002", db.Chase().Single().Key.Home);
        Assert.AreEqual(default(StreamLoss), db.Status().Walks);
    }

    [TestMethod]
    public async Task BesideACollectorTheFileIsNotRewrittenButTheRowsAreOverwritten()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Database.AddFirings(Home, Enumerable.Range(0, 5000).Select(hour => new Firing(T0 + (hour * 7_200_000L), "bedroom")));
        long? pages = db.Database.Session.Number("PRAGMA page_count");

        using (CollectorLock.Take(db.Db, "broker"))
        {
            Assert.Contains("Stop it", Erasure.Erase(db.Database, Home).Remains!);
        }

        Assert.IsEmpty(db.Firings());
        Assert.AreEqual(pages, db.Database.Session.Number("PRAGMA page_count"));
        Assert.IsLessThan(500, File.ReadAllBytes(db.Db).AsSpan().Count("bedroom"u8), "Only moved copies of the 5,000 rows may be left.");
        Assert.IsNull(Erasure.Erase(db.Database, Home).Remains);
        Assert.AreEqual(0, File.ReadAllBytes(db.Db).AsSpan().Count("bedroom"u8));
    }

    [TestMethod]
    public async Task AnotherProgramsTableOnTheSameServerIsLeftAlone()
    {
        using TestDatabase db = await TestDatabase.CreateAsync(Engine.Postgres);
        db.Database.Session.Execute($"CREATE TABLE consents (home TEXT); INSERT INTO consents VALUES ('{Home}')");

        Erasure.Erase(db.Database, Home);

        Assert.AreEqual(1, db.Count("consents"));
    }
}
