using System.Runtime.Versioning;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Tests.Support;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Server.Fleet;
using Gait.Testing;

namespace Gait.Data.Tests.Storage;

[TestClass]
internal sealed class SchemaTests
{
    /// <summary>A fixture is a dump made by the release that brought its version. It is never edited.</summary>
    [TestMethod]
    [BothEngines]
    public async Task TheFixtureOfEveryVersionOpensAndGoesOn(Engine engine)
    {
        foreach (string fixture in Fixtures(engine))
        {
            using TestDatabase db = await LoadAsync(engine, fixture);

            HomeHistory history = db.Database.ReadHistory(new Home(Wire.Home, []));

            Assert.AreSequenceEqual([1L, 2, 5], history.Walks.Select(walk => walk.Seq));
            Assert.AreSequenceEqual([0, 610, null, 1790], history.Walks[0].AtMs);
            Assert.AreEqual(1023, history.Walks[0].SpeedMmS);
            Assert.AreSequenceEqual([new Firing(Wire.T0, "line1"), new Firing(Wire.T0 + 9200, "Küche", false)], history.Firings);
            Assert.AreSequenceEqual([Wire.T0 + 600_000], history.LineChangesUtcMs);
            Assert.AreEqual(new StreamLoss(Backlog: 1, Missing: 1, Lost: 1), db.Status().Walks);
            Assert.AreEqual(1, db.Status().SetAside);
            Assert.AreEqual(1, db.Receive(Wire.Walks(2, 4)).Walks);
            Assert.AreEqual(Schema.Version, db.Database.Session.Number("SELECT version FROM gait_schema"));
        }
    }

    [TestMethod]
    [BothEngines]
    public async Task AMigratedDatabaseHasTheColumnsOfANewOne(Engine engine)
    {
        using TestDatabase migrated = await LoadAsync(engine, Fixtures(engine)[0]);
        using TestDatabase fresh = await TestDatabase.CreateAsync(engine);

        Assert.Contains("import_alerts.from_ms", migrated.Texts(Columns(engine)));
        Assert.AreSequenceEqual(fresh.Texts(Columns(engine)), migrated.Texts(Columns(engine)));
    }

    [TestMethod]
    [BothEngines]
    public async Task AMigrationThatFailsChangesNothing(Engine engine)
    {
        using TestDatabase db = await LoadAsync(engine, Fixtures(engine)[0]);
        using var session = Session.Open(db.Db, create: false);
        session.Execute("CREATE TABLE import_alerts (name TEXT)");

        Assert.Contains("unchanged", Assert.ThrowsExactly<JobFailedException>(() => Database.Open(db.Db)).Message);
        Assert.AreEqual(1, session.Number("SELECT version FROM gait_schema"));

        session.Execute("DROP TABLE import_alerts");
        Assert.HasCount(3, db.Walks());
    }

    [TestMethod]
    [BothEngines]
    public async Task ANewerSchemaIsRefused(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Database.Session.Execute("UPDATE gait_schema SET version = 99");

        Assert.Contains("version 99", Assert.ThrowsExactly<BadInputException>(() => Database.Open(db.Db, create: true)).Message);
    }

    [TestMethod]
    [BothEngines]
    public async Task CollectorsThatStartTogetherMakeOneSchema(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        using var together = new Barrier(4);

        string[] ids = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(
            () =>
            {
                together.SignalAndWait();
                using var database = Database.Open(db.Db, create: true);
                return database.Id;
            },
            TaskCreationOptions.LongRunning)));

        Assert.HasCount(1, ids.Distinct());
    }

    [TestMethod]
    [BothEngines]
    public async Task AReaderMakesNoDatabase(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        Assert.Contains("gait import", Assert.ThrowsExactly<BadInputException>(() => Database.Open(db.Db)).Message);
        Assert.IsEmpty(Directory.GetFiles(db.Folder.Root));
    }

    [TestMethod]
    [BothEngines]
    public async Task TheDocumentedQueriesFindWhatIsStored(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Wire.Walk(1), Wire.Events(1, events: """[[0,"kitchen",1]]"""));
        string page = await File.ReadAllTextAsync(Repository.PathOf("docs/database.md"));
        string block = page.Split(engine == Engine.Sqlite ? "-- SQLite" : "-- PostgreSQL")[1].Split("```")[0];

        foreach (string query in block.Trim().TrimEnd(';').Split(';'))
        {
            Assert.HasCount(1, db.Database.Session.Read<object>(query).ToList(), query);
        }
    }

    [TestMethod]
    public void AnotherProgramsFileIsRefusedAndLeftAsItWas()
    {
        using var folder = new TempFolder();
        using (var other = Session.Open(folder.PathOf("other.db"), create: true))
        {
            other.Execute("PRAGMA journal_mode = DELETE; CREATE TABLE recipes (name TEXT)");
        }

        foreach (string path in new[] { folder.PathOf("other.db"), folder.Write("home.json", """{"home":"h001","sensors":[]}""") })
        {
            byte[] before = File.ReadAllBytes(path);
            Assert.Contains("is not a", Assert.ThrowsExactly<BadInputException>(() => Database.Open(path, create: true)).Message);
            Assert.AreSequenceEqual(before, File.ReadAllBytes(path));
        }
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [UnsupportedOSPlatform("windows")]
    public async Task AMigratedFileBecomesItsOwnersAloneAndMayThenBeShared()
    {
        const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using TestDatabase db = await LoadAsync(Engine.Sqlite, Fixtures(Engine.Sqlite)[0]);
        File.SetUnixFileMode(db.Db, Owner | UnixFileMode.GroupRead | UnixFileMode.OtherRead);

        Assert.HasCount(3, db.Walks());

        Assert.AreSequenceEqual([Owner, Owner, Owner], Directory.GetFiles(db.Folder.Root).Select(File.GetUnixFileMode));
        File.SetUnixFileMode(db.Db, Owner | UnixFileMode.GroupRead);
        Database.Open(db.Db, create: true).Dispose();
        Assert.AreEqual(Owner | UnixFileMode.GroupRead, File.GetUnixFileMode(db.Db));
    }

    [TestMethod]
    public async Task ASqliteCommitIsFlushedThroughTheDrivesCache()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        Assert.AreEqual((2, 1), (db.Database.Session.Number("PRAGMA synchronous"), db.Database.Session.Number("PRAGMA fullfsync")));
    }

    private static string Columns(Engine engine) => engine == Engine.Sqlite
        ? "SELECT t.name || '.' || c.name FROM sqlite_master t, pragma_table_info(t.name) c ORDER BY 1"
        : "SELECT table_name || '.' || column_name FROM information_schema.columns WHERE table_schema = current_schema ORDER BY 1";

    private static string[] Fixtures(Engine engine)
    {
        string folder = Repository.PathOf("tools/tests/Gait.Data.Tests/Storage/Fixtures");
        string[] paths = [.. Directory.GetFiles(folder, engine == Engine.Sqlite ? "?-sqlite.sql" : "?-postgres.sql").Order()];
        Assert.HasCount(Schema.Version, paths, "Every version needs its fixture.");
        return paths;
    }

    private static async Task<TestDatabase> LoadAsync(Engine engine, string fixture)
    {
        TestDatabase db = await TestDatabase.CreateAsync(engine);
        using var session = Session.Open(db.Db, create: true);
        session.Execute(await File.ReadAllTextAsync(fixture));
        return db;
    }
}
