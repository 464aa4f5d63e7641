using Gait.Data.Exporting;
using Gait.Data.Importing;
using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Simulation.Homes;
using Gait.Testing;
using static Gait.Data.Tests.Importing.Imports;

namespace Gait.Data.Tests.Importing;

[TestClass]
internal sealed class ImportTests
{
    [TestMethod]
    [BothEngines]
    public async Task OverlappingLogsCutAnywhereGiveEachWalkAndFiringOnce(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        string[] lines = Log(Scripts.BackAndForth(Scripts.Speeds(60, 90, 15, seed: 1)));

        long added = new[] { lines[101..], lines[..63], lines[41..142], lines, lines }.Sum(piece => db.Import(piece).Walks.Added);

        Assert.AreEqual(60, added);
        Assert.HasCount(60, db.Walks());
        Assert.AreEqual(240, db.Firings().Count);
        Assert.AreEqual(default, db.Import(lines).Firings.Added);
    }

    [TestMethod]
    [BothEngines]
    public async Task FilesThatStartTogetherKeepTheirDifferentWalks(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var first = new Pass(Scripts.StartUtcMs, 100, 1);
        string[] other = Log([first, new Pass(Scripts.StartUtcMs + 900_000, 60, 1)]);

        db.Import(Log([first, new Pass(Scripts.StartUtcMs + 300_000, 80, 1)]));
        db.Import(other);
        db.Import(other);

        Assert.AreSequenceEqual([100, 80, 60], db.Walks().Select(walk => (int)Math.Round(walk.SpeedMmS / 10.0)));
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

        Assert.AreEqual(new MergeCount(Added: 6, Known: 1), db.Import(lines).Walks);

        Assert.AreSequenceEqual(
            ["08:30 950 1", "08:50 1005 -1", "09:30 950 0", "17:00 800 0", "17:00 700 0", "17:02 1000 0"],
            db.Walks().Select(walk => $"{Timestamps.Format(walk.UtcMs!.Value)[11..16]} {walk.SpeedMmS} {walk.Direction}"));
        string[] reasons =
            ["10: skipped: Speed (m/s)", "11: skipped: Time", "12: direction is", "13: skipped: home", "hour that repeats"];
        Assert.HasCount(reasons.Length, db.Warnings);
        Assert.IsEmpty(reasons.Where((reason, index) => !db.Warnings[index].Contains(reason)));
        Assert.AreEqual(0, db.Import(lines).Walks.Added);
    }

    [TestMethod]
    [BothEngines]
    public async Task AnExportImportsAsItWasAndAddsNothingToItsOwnDatabase(Engine engine)
    {
        using TestDatabase source = await TestDatabase.CreateAsync();
        using TestDatabase copy = await TestDatabase.CreateAsync(engine);
        source.Receive(Wire.Walk(1), Wire.Walk(2), Wire.On("walk", Wire.Walk(0).Payload.Replace($"0,\"t\":{Wire.T0}", "3,\"t\":null")));
        string[] exported = source.Export();

        Assert.AreEqual(3, copy.Import(exported).Walks.Added);

        Assert.AreSequenceEqual(exported, copy.Export());
        Assert.AreEqual(0, source.Import([.. exported.Select(line => line.Replace(".120Z", "Z"))]).Walks.Added);
        Assert.AreEqual(1, copy.Receive(Wire.Walk(1)).Repeats);
    }

    [TestMethod]
    public async Task WholeSecondsAreWarnedOfAndTheirWalksFlagged()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        db.Import([.. Log(Scripts.BackAndForth(Enumerable.Repeat(55.0, 10))).Select(line => line.Remove(19, 4))]);

        Assert.Contains("too coarse", db.Warnings.Single());
        Assert.HasCount(10, db.Walks());
        Assert.IsEmpty(db.Walks().Where(walk => !walk.Flags.HasFlag(WalkFlag.TimingUncertain)));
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

        ImportedFile Import()
        {
            using var importer = new Importer(home, new ImportOptions());
            importer.Read(path, db.Warnings.Add);
            return importer.Store(db.Database, db.Warnings.Add).Files[0];
        }

        (ImportedFile first, ImportedFile second) = (Import(), Import());

        Assert.IsGreaterThan(100, first.Walks.Added);
        Assert.AreEqual(EventLog.Read(path, home, _ => { }).Count(), db.Firings(home.Name).Count);
        Assert.AreEqual(0, first.Walks.Known);
        Assert.AreEqual((new(0, first.Walks.Added), new(0, first.Firings.Added)), (second.Walks, second.Firings));
        Assert.AreEqual((254_920, first.Firings.Added), (first.Tally.Read, first.Tally.Used));
        Assert.Contains(warning => warning.Contains("duplicate"), db.Warnings);
    }

    [TestMethod]
    public async Task OurOwnExportOfFiringsGivesTheSameWalks()
    {
        using TestDatabase source = await TestDatabase.CreateAsync();
        using TestDatabase copy = await TestDatabase.CreateAsync();
        var simulator = new Simulator(Flat, Seed: 4);
        source.Import(Log(simulator.Firings(simulator.Live(new Resident(), days: 1))));

        copy.Import(source.Export(ExportKind.Firings));

        Assert.IsNotEmpty(source.Walks());
        Assert.AreSequenceEqual(Described(source.Walks()), Described(copy.Walks()));
        Assert.AreSequenceEqual(source.Firings(), copy.Firings());
    }

    [TestMethod]
    public async Task TheSummaryAccountsForEveryRow()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Import(["2026-03-02 08:00:00.100 line1 ON"]);

        ImportResult result = db.ImportAll(
        [
            [
                "2026-03-02 08:00:00.100 line1 ON", "2026-03-02 08:00:04.100 line1 OFF", "1970-01-01 00:00:09.100 line1 ON",
                "2026-03-03 09:00:00.100 T1 21", "2026-03-04 10:30:00.100 line2 ON", "2026-03-04 10:30:00.100 line2 ON",
            ],
        ]);

        Assert.AreSequenceEqual(
            [
                "  Rows: 6 read, 1 stored, 5 skipped (1 stored already, 1 that only end a motion, 1 with an absurd time, "
                    + "1 of sensors that are not in the home file, 1 repeated).",
                "  Dates: 2026-03-02 08:00 to 2026-03-04 10:30 in America/Los_Angeles. Times without a zone were read as America/Los_Angeles.",
            ],
            new ImportSummary(Flat, result).Lines().Skip(1).Take(2));
    }

    [TestMethod]
    [DataRow("time,speed_m_s\n2026-03-02 08:00:00,95", "1 with a fault in speed_m_s")]
    [DataRow("2026-03-02 08:00:00.100 M9 ON", "1 of sensors that are not in the home file")]
    [DataRow("time,sensor,state", "it has no rows")]
    public async Task AFileOfNoUseIsRefusedAndLeavesNothing(string text, string cause)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        var summary = new ImportSummary(Flat, db.ImportAll([[text]]));

        Assert.Contains(cause, Assert.ThrowsExactly<BadInputException>(summary.RequireUse).Message);
        Assert.IsFalse(db.Database.Holds(Flat.Name));
    }

    [TestMethod]
    public async Task SensorsWithLongIdsAreMeasuredAndNamedInAlerts()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        const string Prefix = "binary_sensor.upstairs_hallway_motion_sensor_occupancy_";
        string[] ids = [.. Enumerable.Range(1, 60).Select(number => $"{Prefix}line{number}")];
        Home home = HomeFile.Parse(
            HomeFile.ToJson(Flat with { Sensors = [.. ids.Select(id => new Sensor(id))], Line = Flat.Line! with { Sensors = ids[..4] }, Paths = [] }),
            "home.json");
        string[] lines = Log(Scripts.BackAndForth(Scripts.Speeds(20, 80, 10, seed: 1)));

        ImportResult result = db.ImportAll([[.. lines.Where(line => !line.Contains("line2")).Select(line => line.Replace("line", $"{Prefix}line"))]], home);

        Assert.HasCount(20, db.Walks());
        Assert.AreEqual(ids[0], db.Firings()[0].Sensor);
        Assert.Contains(raised => raised.Alert.Sensor == ids[1], result.Alerts);
    }

    [TestMethod]
    public async Task AQuietNightInALogIsNoFaultOfAReceiver()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        ImportResult result = db.ImportAll([Log([new Pass(Scripts.StartUtcMs, 90, 1), new Pass(Scripts.StartUtcMs + 86_400_000, 90, -1)])]);

        Assert.HasCount(2, db.Walks());
        Assert.IsEmpty(result.Alerts);
    }

    [TestMethod]
    public async Task AResearchersOwnDirectionsAndFlagsCostNoWalks()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        db.Import(["time,speed,direction,flags", "2026-03-02 10:00,0.7,north,cane", "2026-03-02 10:01,0.8,south,"]);

        Assert.AreSequenceEqual([700, 800], db.Walks().Select(walk => walk.SpeedMmS));
        Assert.HasCount(2, db.Warnings.Where(warning => warning.Contains("was ignored")));
    }

    [TestMethod]
    [DataRow(DateOrder.DayFirst, "2005-04-03")]
    [DataRow(DateOrder.MonthFirst, "2005-03-04")]
    [DataRow(DateOrder.YearFirst, "2003-04-05")]
    public async Task ADayWhoseDateCannotTellItsOrderIsReadInTheOrderGiven(DateOrder order, string date)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();

        db.ImportAll([["03/04/05 10:00:00.1 line1 ON"], ["time,speed", "03/04/05 11:00,0.7"]],
            options: new() { Reading = new() { DateOrder = order } });

        Assert.StartsWith(date, Timestamps.Format(db.Firings().Single().UtcMs));
        Assert.StartsWith(date, Timestamps.Format(db.Walks().Single().UtcMs!.Value));
        Assert.IsEmpty(db.Warnings);
    }

    [TestMethod]
    public async Task AnImportThatIsStoppedIsFinishedByRunningItAgain()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using var stop = new CancellationTokenSource();
        string[] lines = Log(Scripts.BackAndForth(Scripts.Speeds(30, 90, 15, seed: 1), everyMs: 3_600_000));
        using var importer = new Importer(Flat, new ImportOptions(), stop.Token);
        importer.Read(db.Folder.Write("log", string.Join('\n', lines)), Assert.Fail);

        Assert.ThrowsExactly<OperationCanceledException>(() => importer.Store(db.Database, db.Warnings.Add, done =>
        {
            if (done > 0.7)
            {
                stop.Cancel();
            }
        }));

        Assert.Contains("Run the same command again", db.Warnings.Single());
        Assert.AreEqual(new MergeCount(Added: 30, Known: 0), db.Import(lines).Walks);
    }
}
