using Gait.Data.Importing;
using Gait.Data.Storage.Imports;
using Gait.Data.Tests.Support;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using static Gait.Data.Tests.Importing.Imports;

namespace Gait.Data.Tests.Importing;

/// <summary>The same rows give the same walks, however they are split into files and runs.</summary>
[TestClass]
internal sealed class SplitTests
{
    // The sensors are off the home file's marks, so every speed depends on what the walks before it have taught.
    private static readonly Home AsMounted = Flat with { Line = Flat.Line! with { PositionsCm = [0, 50, 134, 183] } };

    [TestMethod]
    [DataRow("log", 1, 12)]
    [DataRow("log in whole seconds", 101, 6)]
    [DataRow("log over restarts", 201, 4)]
    [DataRow("capture", 301, 6)]
    public async Task AnyPiecesInAnyOrderAndAnyRunsGiveWhatTheWholeGives(string kind, int firstSeed, int seeds)
    {
        foreach (int seed in Enumerable.Range(firstSeed, seeds))
        {
            using TestDatabase whole = await TestDatabase.CreateAsync();
            using TestDatabase split = await TestDatabase.CreateAsync();
            var random = new Random(seed);
            string[] lines = Recording(kind, seed);
            whole.Import(lines);

            // Pieces are cut at any row, also inside a walk or a burst, and half of them reach back into those before.
            int[] cuts =
                [0, .. Enumerable.Range(0, random.Next(1, 7)).Select(_ => random.Next(1, lines.Length)).Distinct().Order(), lines.Length];
            string[][] pieces =
                [.. cuts.Zip(
                    cuts.Skip(1), (from, until) => lines[(random.Next(2) == 0 ? from : Math.Max(0, from - random.Next(80)))..until])];
            random.Shuffle(pieces);
            long added = pieces.Chunk(random.Next(1, 4)).Select(run => split.ImportAll(run))
                .Sum(result => result.Files.Sum(file => file.Walks.Added) - result.DroppedWalks);

            string[] Walks(TestDatabase db) =>
                Described(db.Walks().Select(walk => kind == "log over restarts" ? walk with { Epoch = "", Seq = 0, Tag = null } : walk));
            Assert.IsGreaterThan(30, whole.Walks().Count, $"seed {seed}");
            Assert.AreSequenceEqual(Walks(whole), Walks(split), $"seed {seed}");
            Assert.AreEqual(whole.Walks().Count, added, $"seed {seed}");
            Assert.HasCount(whole.Firings().Count, split.Firings(), $"seed {seed}");
            Assert.AreSequenceEqual(whole.Database.ReadHistory(Flat).Alerts, split.Database.ReadHistory(Flat).Alerts, $"seed {seed}");
            Assert.IsEmpty(split.Database.ReadHistory(Flat).LineChangesUtcMs, $"seed {seed}");
        }
    }

    [TestMethod]
    [BothEngines]
    public async Task AFileForEachSensorGivesTheWalksOfTheReplay(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Firing[] firings = [.. new Simulator(AsMounted, Seed: 2).Firings(Scripts.BackAndForth(Scripts.Speeds(40, 80, 15, seed: 2)))];

        foreach (IGrouping<string, Firing> sensor in firings.GroupBy(firing => firing.Sensor))
        {
            db.Import(Log(sensor));
        }

        Assert.AreSequenceEqual(Described(Replayed(firings)), Described(db.Walks()));
    }

    [TestMethod]
    [BothEngines]
    public async Task WhatWasLearnedOutlastsARestartAndALaterFileNeedsNothingBeforeIt(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Firing[] firings =
        [
            .. Simulator.Ideal(AsMounted).Firings(
                Scripts.BackAndForth(Enumerable.Repeat(80.0, 100), everyMs: 1 + (int)(Measurement.RestartAfterMs / 70))),
        ];
        db.Import(Log(firings[..360]));

        InputRetention.Drop(db.Database.Session, Flat.Name, firings[340].UtcMs);
        Assert.AreEqual(20, db.Count("import_inputs"));
        db.Import(Log(firings[360..]));

        Assert.AreSequenceEqual(Described(Replayed(firings)), Described(db.Walks()));
    }

    [TestMethod]
    public async Task AnOlderFileThatComesLaterSaysWhatItChanged()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] lines = Log(Simulator.Ideal(AsMounted).Firings(Scripts.BackAndForth(Scripts.Speeds(40, 80, 15, seed: 5))));
        db.Import(lines[80..]);
        List<Walk> before = db.Walks();

        ImportResult result = db.ImportAll([lines[..80]]);

        int changed = before.Zip(db.Walks()[20..])
            .Count(pair => (pair.First.SpeedMmS, pair.First.Flags) != (pair.Second.SpeedMmS, pair.Second.Flags));
        Assert.IsGreaterThan(0, changed);
        Assert.AreEqual((20, changed), (result.Files[0].Walks.Added, result.ChangedWalks));
        Assert.Contains(line => line.Contains($"{changed} of their walk(s) changed"), new ImportSummary(Flat, result).Lines());
    }

    [TestMethod]
    [BothEngines]
    public async Task AnAlertThatTakesSeveralFilesToRaiseIsStoredAndPrinted(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        string[] lines = Log(Scripts.BackAndForth(Scripts.Speeds(40, 80, 10, seed: 1)));
        string[] deaf = [.. lines[..80].Where(line => !line.Contains("line2"))];
        var missing = new Alert(AlertNames.LineSensorMissing, "line2");

        ImportResult last = deaf.Chunk(12).Select(file => db.ImportAll([file])).ToList()[^1];

        Assert.Contains(line =>
            line.StartsWith($"Alert {missing}, from 2026-03-02 00:0", StringComparison.Ordinal), new ImportSummary(Flat, last).Lines());
        Assert.IsNull(db.Database.ReadHistory(Flat).Alerts.Single(raised => raised.Alert == missing).UntilUtcMs);
        Assert.Contains("line2", db.Status(Flat.Name).SilentSensors);
        db.Import(lines[80..]);
        Assert.DoesNotContain(missing, db.Status(Flat.Name).Alerts);
        Assert.IsNotNull(db.Database.ReadHistory(Flat).Alerts.Single(raised => raised.Alert == missing).UntilUtcMs);
    }

    private static string[] Recording(string kind, int seed)
    {
        var simulator = new Simulator(AsMounted, seed);
        int everyMs = kind == "log over restarts" ? 7 * (int)LocalCalendar.DayMs : 400_000;
        IEnumerable<Pass> script = Scripts.BackAndForth(Scripts.Speeds(60, 90, 25, seed), everyMs: everyMs);
        return kind switch
        {
            "capture" => Capture(simulator.Reads(script)),
            "log in whole seconds" => [.. Log(simulator.Firings(script)).Select(line => line.Remove(19, 4))],
            _ => Log(simulator.Firings(script)),
        };
    }

    private static List<Walk> Replayed(Firing[] firings)
    {
        List<Walk> walks = [];
        Replay.Firings(Flat, firings, message =>
            walks.AddRange(message.Topic.EndsWith("/walk", StringComparison.Ordinal) ? [Payloads.Walk(message.Payload)] : []));
        return walks;
    }
}
