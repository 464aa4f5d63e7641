using Gait.Model.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class HomeSheetTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.PathOf("homes");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task SixtyHomesAreMadeAndStoredAndNeighboursShareNoHouseCode()
    {
        // Each building's homes lie far apart in the sheet, where taking the codes in turn would repeat them.
        string[] rows =
            [.. Enumerable.Range(0, 60).Select(n => $"h{n};Block {n % 15};kitchen, bedroom;{(n == 7 ? "Europe/Paris" : "")};Ms X")];
        (await InitAsync(["Home;Building;Rooms;Time zone;Contact", .. rows[..30]])).Expect(0);
        string first = File.ReadAllText(Path.Combine(Out, "h0.json"));

        GaitRun run = (await InitAsync(["Our homes;;;;", "Home;Building;Rooms;Time zone;Contact", .. rows.Reverse(), ";;;;"])).Expect(0);

        Home[] homes = [.. Enumerable.Range(0, 60).Select(n => HomeFile.Load(Path.Combine(Out, $"h{n}.json")))];
        foreach (var building in homes.Index().GroupBy(home => home.Index % 15, home => home.Item))
        {
            CollectionAssert.AllItemsAreUnique(
                building.SelectMany(home => home.Sensors.Select(one => one.Address![0]).Distinct()).ToArray());
        }

        Assert.AreEqual(first, File.ReadAllText(Path.Combine(Out, "h0.json")));
        Assert.AreEqual(("Europe/Paris", "Europe/Berlin", 6), (homes[7].Zone.Id, homes[8].Zone.Id, homes[8].Sensors.Count));
        Assert.Contains("Wrote 30 home file(s)", run.Out);
        Assert.Contains("not used: Contact", run.Error);
        GaitRun added = (await GaitRun.OfAsync("home", "add", "--config", Out, "--db", _folder.PathOf("gait.db"))).Expect(0);
        Assert.HasCount(60, added.Out.Trim().Split('\n'));
    }

    [TestMethod]
    public async Task AListOfNamesIsEnoughAndHomesThatFollowEachOtherDiffer()
    {
        (await InitAsync("home", "a", "b")).Expect(0);

        Assert.AreEqual(
            "B9 C9", string.Join(' ', "ab".Select(name => HomeFile.Load(Path.Combine(Out, $"{name}.json")).Sensors[0].Address)));
    }

    [TestMethod]
    [DataRow("home,timezone|a,UTC|b,Mars", "line 3")]
    [DataRow("home,rooms|a,|A,", "lines 2 and 3")]
    [DataRow("home,rooms|a,|,kitchen", "line 3")]
    [DataRow("home,rooms|a,|../b,", "line 3")]
    [DataRow("home,rooms|a,hall2|c,hall2|b,kitchen,bedroom", "line 4")]
    [DataRow("flat,rooms|a,kitchen", "named home")]
    [DataRow("home,avoid,neighbours|a,BCDEFGHIJKLMNO,x|b,BCDEFGHIJKLMNO,x", "used up")]
    public async Task AFaultInAnyRowWritesNoFile(string sheet, string told)
    {
        Assert.Contains(told, (await InitAsync(sheet.Split('|'))).Expect(2).Error);
        Assert.IsFalse(Directory.Exists(Out));
    }

    private Task<GaitRun> InitAsync(params string[] lines)
    {
        File.WriteAllLines(_folder.PathOf("homes.csv"), lines);
        return GaitRun.OfAsync("init", "--homes", _folder.PathOf("homes.csv"), "--out", Out, "--timezone", "Europe/Berlin");
    }
}
