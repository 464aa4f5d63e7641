using System.Text;
using Gait.Data.Storage;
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
        Assert.HasCount(12, tables.Where(table => db.Count($"{table} WHERE home = '{Home}'") > 0));

        Assert.AreEqual(2, Erasure.Erase(db.Database, Home, Assert.Fail));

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
        Erasure.Erase(db.Database, Home, Assert.Fail);

        db.Receive(Health(next: 4));
        Assert.IsEmpty(db.Chase());
        Assert.AreEqual(default(StreamLoss), db.Status().Walks);

        db.Receive(Walk(5));
        Assert.AreEqual(new Gap(4, 4), db.Chase().Single().Range);
    }
}
