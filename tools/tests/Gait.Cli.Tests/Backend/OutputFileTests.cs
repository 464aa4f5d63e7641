using System.Runtime.Versioning;
using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Model.Records;
using Gait.Testing;

namespace Gait.Cli.Tests.Backend;

[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
[UnsupportedOSPlatform("windows")]
internal sealed class OutputFileTests : IDisposable
{
    private const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode Everyone = Owner | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private readonly TempFolder _folder = new();

    public OutputFileTests()
    {
        using var database = Database.Open(Db, create: true);
        database.AddFirings("h001", [new Firing(1_772_439_330_120, "Küche")]);
        database.AddWalks("h001", [new Walk("9f3a01c2", 1, 1_772_439_330_120, 1, 900, [0, 610, 1220, 1830], WalkFlag.None)]);
    }

    private string Db => _folder.PathOf("gait.db");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("export walks")]
    [DataRow("report")]
    public async Task ANewFileAndAReplacedOneAreTheirOwnersAlone(string command)
    {
        string open = _folder.Write("open", "old");
        File.SetUnixFileMode(open, Everyone);
        File.CreateSymbolicLink(_folder.PathOf("link"), open);

        foreach (string name in (string[])["new", "new", "link"])
        {
            (await GaitRun.OfAsync([.. command.Split(' '), "--home", "h001", "--db", Db, "--out", _folder.PathOf(name)])).Expect(0);
            Assert.AreEqual(Owner, File.GetUnixFileMode(_folder.PathOf(name)));
        }

        Assert.Contains("h001", await File.ReadAllTextAsync(open));
    }

    [TestMethod]
    public async Task ACaptureIsItsOwnersAloneAlsoWhenItIsAddedTo()
    {
        string path = _folder.PathOf("capture.txt");
        await new CaptureRecorder(path, Assert.Fail).DisposeAsync();
        Assert.AreEqual(Owner, File.GetUnixFileMode(path));

        File.SetUnixFileMode(path, Everyone);
        await new CaptureRecorder(path, Assert.Fail).DisposeAsync();
        Assert.AreEqual(Owner, File.GetUnixFileMode(path));
    }

    [TestMethod]
    [DataRow("Gait.DB")]
    [DataRow("gait.db-wal")]
    [DataRow("here/gait.db")]
    public async Task NoOtherNameForTheDatabaseIsWrittenTo(string name)
    {
        Directory.CreateSymbolicLink(_folder.PathOf("here"), ".");

        GaitRun run = await GaitRun.OfAsync("export", "walks", "--home", "h001", "--db", Db, "--out", _folder.PathOf(name));

        Assert.Contains("overwritten", run.Expect(2).Error);
    }

    [TestMethod]
    public async Task RedirectedOutputIsUtf8WithoutAMarkInAnyLocale()
    {
        using var gait = ChildProcess.Gait(["export", "firings", "--home", "h001", "--db", Db], new() { ["LC_ALL"] = "de_DE.ISO-8859-1" });

        Assert.AreEqual(0, await gait.ExitCodeAsync());
        Assert.AreEqual("home,time,sensor,state\nh001,2026-03-02T08:15:30.120Z,Küche,1\n", gait.Out);
    }
}
