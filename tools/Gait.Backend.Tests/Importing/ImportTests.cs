using System.Globalization;
using Gait.Backend.Exporting;
using Gait.Backend.Importing;
using Gait.Backend.Storage;
using Gait.Backend.Tests.Support;
using Gait.Formats;
using Gait.Formats.Homes;
using Gait.Formats.Recordings;
using Gait.Formats.Records;
using Gait.Formats.Text;
using Gait.Simulation.Homes;
using Gait.Testing;
using NodaTime;

namespace Gait.Backend.Tests.Importing;

[TestClass]
internal sealed class ImportTests
{
    private static readonly Home Home = SampleHomes.Flat() with { Zone = DateTimeZoneProviders.Tzdb["America/Los_Angeles"] };

    [TestMethod]
    [BothEngines]
    public async Task OverlappingLogsCutAnywhereGiveEachWalkAndFiringOnce(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        string[] lines = Log(Scripts.BackAndForth(Scripts.Speeds(60, 90, 15, seed: 1)));

        long added = new[] { lines[101..], lines[..63], lines[41..142], lines, lines }.Sum(piece => Import(db, piece).Walks.Added);

        Assert.AreEqual(60, added);
        Assert.HasCount(60, db.Walks());
        Assert.AreEqual(240, db.Firings().Count);
        Assert.AreEqual(default, Import(db, lines).Firings.Added);
    }

    [TestMethod]
    [BothEngines]
    public async Task FilesThatStartTogetherKeepTheirDifferentWalks(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var first = new Pass(Scripts.StartUtcMs, 100, 1);
        string[] other = Log([first, new Pass(Scripts.StartUtcMs + 900_000, 60, 1)]);

        Import(db, Log([first, new Pass(Scripts.StartUtcMs + 300_000, 80, 1)]));
        Import(db, other);
        Import(db, other);

        Assert.AreSequenceEqual([100, 80, 60], db.Walks().Select(walk => (int)Math.Round(walk.SpeedMmS / 10.0)));
    }

    [TestMethod]
    [BothEngines]
    public async Task ALogImportedUnderAnotherLineMarksARecalibrationAtItsFirstNewWalk(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        string[] lines = Log(Scripts.BackAndForth(Scripts.Speeds(30, 90, 15, seed: 1)));
        Home remeasured = Home with { Line = Home.Line! with { PositionsCm = [0, 50, 100, 150] } };

        Import(db, lines[..40]);
        Import(db, lines[..80]);
        Import(db, db.Folder.Write("whole", string.Join('\n', lines)), remeasured);

        Assert.AreEqual(db.Walks()[20].UtcMs, db.Database.ReadHistory(Home).LineChangesUtcMs.Single());
    }

    [TestMethod]
    public async Task OverlappingCapturesWithCollisionsGiveWhatTheWholeGives()
    {
        using TestDatabase whole = await TestDatabase.CreateAsync();
        using TestDatabase pieces = await TestDatabase.CreateAsync();
        using var capture = new StringWriter();
        CaptureFile.Write(capture, new Simulator(Home, Seed: 3).Reads(Scripts.BackAndForth(Scripts.Speeds(300, 110, 30, seed: 3))));
        string[] lines = capture.ToString().Split('\n');

        Import(whole, lines);
        Import(pieces, lines);
        for (int start = 101; start < lines.Length - 900; start += 463)
        {
            Import(pieces, lines[start..(start + 900)]);
        }

        Assert.IsGreaterThan(200, whole.Walks().Count);
        Assert.AreSequenceEqual(whole.Walks().Select(walk => walk.UtcMs), pieces.Walks().Select(walk => walk.UtcMs));
        Assert.AreSequenceEqual(whole.Firings(), pieces.Firings());
    }

    [TestMethod]
    [BothEngines]
    public async Task ASpreadsheetsCsvIsReadAndEachSkippedRowExplained(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        string[] lines =
        [
            "\uFEFFWalks of autumn;;;",
            "Time;Speed (m/s);direction;home",
            "2026-11-01 01:30:00;0,95;forward;",
            "2026-11-01 01:50:00;1,005;-1;h001",
            "2026-11-01 01:30:00;0,95;;",
            ";;;",
            "2026-11-01 09:00:00;0,8;;",
            "2026-11-01 09:00:00;0,8;;",
            "2026-11-01 09:00:00;0,7;;",
            "2026-11-01 09:01:00;95;;",
            "soon;1;;",
            "2026-11-01 09:02:00;1;sideways;",
            "2026-11-01 09:03:00;1;;h002",
        ];

        Assert.AreEqual(new MergeCount(Added: 5, Known: 1), Import(db, lines).Walks);

        Assert.AreSequenceEqual(
            ["08:30 950 1", "08:50 1005 -1", "09:30 950 0", "17:00 800 0", "17:00 700 0"],
            db.Walks().Select(walk => $"{Timestamps.Format(walk.UtcMs!.Value)[11..16]} {walk.SpeedMmS} {walk.Direction}"));
        string[] reasons =
            ["10: skipped: speed_m_s", "11: skipped: time", "12: skipped: direction", "13: skipped: home", "hour that repeats"];
        Assert.HasCount(reasons.Length, db.Warnings);
        Assert.IsEmpty(reasons.Where((reason, index) => !db.Warnings[index].Contains(reason)));
        Assert.AreEqual(0, Import(db, lines).Walks.Added);
    }

    [TestMethod]
    public async Task ACsvInTheWrongUnitIsRefused()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        Assert.ThrowsExactly<BadInputException>(() => Import(db, ["time,speed_m_s", "2026-03-02 08:00:00,95"]));

        Assert.IsFalse(db.Database.Holds(Home.Name));
    }

    [TestMethod]
    [BothEngines]
    public async Task AnExportImportsAsItWasAndAddsNothingToItsOwnDatabase(Engine engine)
    {
        using TestDatabase source = await TestDatabase.CreateAsync();
        using TestDatabase copy = await TestDatabase.CreateAsync(engine);
        source.Receive(Wire.Walk(1), Wire.Walk(2), Wire.On("walk", Wire.Walk(0).Payload.Replace($"0,\"t\":{Wire.T0}", "3,\"t\":null")));
        string[] exported = Export(source);

        Assert.AreEqual(3, Import(copy, exported).Walks.Added);

        Assert.AreSequenceEqual(exported, Export(copy));
        Assert.AreEqual(0, Import(source, [.. exported.Select(line => line.Replace(".120Z", "Z"))]).Walks.Added);
        Assert.AreEqual(1, copy.Receive(Wire.Walk(1)).Repeats);
    }

    [TestMethod]
    public async Task WholeSecondsAreWarnedOfAndTheirWalksFlagged()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        Import(db, [.. Log(Scripts.BackAndForth(Enumerable.Repeat(55.0, 10))).Select(line => line.Remove(19, 4))]);

        Assert.Contains("too coarse", db.Warnings.Single());
        Assert.HasCount(10, db.Walks());
        Assert.IsEmpty(db.Walks().Where(walk => !walk.Flags.HasFlag(WalkFlag.TimingUncertain)));
    }

    [TestMethod]
    public async Task AnImportThatIsStoppedCanBeFinishedByRunningItAgain()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using var stop = new CancellationTokenSource();
        string[] rows = [.. Enumerable.Range(0, 2500).Select(index => $"{Timestamps.Format(Wire.T0 + (index * 9000L))},1")];
        string path = db.Folder.Write("walks.csv", string.Join('\n', ["time,speed_m_s", .. rows[..2200], "oops,1", .. rows[2200..]]));
        var importer = new Importer(db.Database, Home, _ => stop.Cancel()) { Cancel = stop.Token };

        Assert.ThrowsExactly<OperationCanceledException>(() => importer.Import(path, RecordingKind.WalksCsv));

        Assert.AreEqual(new MergeCount(Added: 500, Known: 2000), Import(db, path, Home).Walks);
    }

    [TestMethod]
    public async Task ARealGzippedRecordingWithDuplicatesAddsNothingTheSecondTime()
    {
        string path = Repository.SharedData("casas-home2.txt.gz");
        using TestDatabase db = await TestDatabase.CreateAsync();
        Home home = HomeFile.Load(Repository.PathOf("docs/examples/casas-home2.json")) with
        {
            Line = new SensorLine(["M003", "M007", "M008", "M004"], [0, 120, 240, 360]),
        };

        ImportResult first = Import(db, path, home);
        ImportResult second = Import(db, path, home);

        Assert.IsGreaterThan(100, first.Walks.Added);
        Assert.AreEqual(EventLog.Read(path, home, _ => { }).Count(), db.Firings(home.Name).Count);
        Assert.AreEqual(0, first.Walks.Known);
        Assert.AreEqual(new ImportResult(new(0, first.Walks.Added), new(0, first.Firings.Added)), second);
        Assert.Contains(warning => warning.Contains("duplicate"), db.Warnings);
    }

    private static string[] Log(IEnumerable<Movement> script) =>
    [
        .. Simulator.Ideal(Home).Firings(script)
            .Select(firing => string.Create(CultureInfo.InvariantCulture, $"{Timestamps.Format(firing.UtcMs)}\t{firing.Sensor} ON")),
    ];

    private static string[] Export(TestDatabase db)
    {
        using var output = new StringWriter();
        new Exporter(db.Database, Home, (_, _, _) => [], Assert.Fail).Write(ExportKind.Walks, ExportFormat.Csv, output);
        return output.ToString().Split('\n');
    }

    private static ImportResult Import(TestDatabase db, string[] lines) =>
        Import(db, db.Folder.Write("input", string.Join("\r\n", lines)), Home);

    private static ImportResult Import(TestDatabase db, string path, Home home) =>
        new Importer(db.Database, home, db.Warnings.Add).Import(path, Recording.Detect(path));
}
