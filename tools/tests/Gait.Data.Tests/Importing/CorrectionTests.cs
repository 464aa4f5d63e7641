using Gait.Data.Importing;
using Gait.Data.Storage.Engines;
using Gait.Data.Tests.Support;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Testing;
using NodaTime;
using static Gait.Data.Tests.Importing.Imports;

namespace Gait.Data.Tests.Importing;

/// <summary>Importing again after a mistake was corrected doubles nothing.</summary>
[TestClass]
internal sealed class CorrectionTests
{
    private static readonly Home InUtc = Flat with { Zone = DateTimeZone.Utc };
    private static readonly Home Remeasured = Flat with { Line = Flat.Line! with { PositionsCm = [0, 50, 100, 150] } };

    // Ten days, over the night in which the clocks of Los Angeles go forward.
    private static readonly string[] Lines = WithoutZone(Log(Scripts.BackAndForth(Scripts.Speeds(60, 90, 15, seed: 1), everyMs: 14_400_777)));

    public static IEnumerable<(Engine, string)> Mistakes =>
        new[] { "zone", "order", "two swapped", "positions", "calibration", "no line", "zone and positions" }
            .Select(mistake => (Engine.Sqlite, mistake)).Append((Engine.Postgres, "zone and positions")).Append((Engine.Postgres, "positions"));

    [TestMethod]
    [DynamicData(nameof(Mistakes))]
    public async Task AMistakeIsKnownOrRefusedAndReplacingGivesWhatAFreshImportGives(Engine engine, string mistake)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        using TestDatabase fresh = await TestDatabase.CreateAsync();
        SensorLine line = Flat.Line!;
        var model = new DirectionModel([600, 600, 600], 1100);
        fresh.Import(Lines);
        db.Import(Lines, mistake switch
        {
            "zone" => InUtc,
            "order" => Flat with { Line = line with { Sensors = [.. line.Sensors.Reverse()] } },
            "two swapped" => Flat with { Line = line with { Sensors = ["line1", "line3", "line2", "line4"] } },
            "positions" => Remeasured,
            "calibration" => Flat with { Line = line with { Model = new LineModel(0.75, model, model) } },
            "no line" => Flat with { Line = null },
            _ => Remeasured with { Zone = DateTimeZoneProviders.Tzdb["Asia/Kolkata"] },
        });
        string[] before = Described(mistake == "no line" ? fresh.Walks() : db.Walks());

        if (mistake.StartsWith("zone", StringComparison.Ordinal))
        {
            Assert.Contains("--replace", Assert.ThrowsExactly<BadInputException>(() => db.Import(Lines)).Message);
        }
        else
        {
            db.Import(Lines);
            Assert.AreEqual(mistake != "no line", db.Warnings[^1].Contains("--replace"));
        }

        Assert.AreSequenceEqual(before, Described(db.Walks()));
        db.Import(Lines, Flat, Replacing);
        Assert.AreSequenceEqual(Described(fresh.Walks()), Described(db.Walks()));
        Assert.AreSequenceEqual(fresh.Firings(), db.Firings());
        Assert.IsEmpty(db.Database.ReadHistory(Flat).LineChangesUtcMs);
        Assert.AreSequenceEqual(fresh.Database.ReadHistory(Flat).Alerts, db.Database.ReadHistory(Flat).Alerts);
    }

    [TestMethod]
    public async Task ReplacingALogThatWasReadByItsOldStatesLeavesNoEndOfAMotion()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using TestDatabase fresh = await TestDatabase.CreateAsync();
        IEnumerable<string> rows = Simulator.Ideal(Flat)
            .Firings(Scripts.BackAndForth(Scripts.Speeds(3, 90, 5, seed: 1), everyMs: 100_000_777))
            .SelectMany(firing => new[]
            {
                $"{Timestamps.Format(firing.UtcMs)},{firing.Sensor},OFF,ON",
                $"{Timestamps.Format(firing.UtcMs + 9000)},{firing.Sensor},ON,OFF",
            });
        string[] log = ["time,sensor,old_state,new_state", .. rows];
        fresh.Import(log);
        db.Import(log, Flat, new() { Reading = new() { Columns = "state=old_state" } });

        db.Import(log, Flat, Replacing);

        Assert.AreSequenceEqual(fresh.Firings(), db.Firings());
        Assert.AreSequenceEqual(fresh.Walks().Select(walk => walk.UtcMs), db.Walks().Select(walk => walk.UtcMs));
        Assert.HasCount(3, db.Walks());
    }

    [TestMethod]
    public async Task ALogThatWasReadWithoutItsColumnOfZonesIsNotStoredTwice()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] rows = [.. Lines[..8].Select(line => $"{line.Replace('\t', ',').Replace(' ', ',')},UTC")];
        db.Import(["time,sensor,state,unread", .. rows]);
        string[] log = ["time,sensor,state,timezone", .. rows];
        long wrongMs = db.Walks()[0].UtcMs!.Value;

        Assert.Contains("--replace", Assert.ThrowsExactly<BadInputException>(() => db.Import(log)).Message);
        db.Import(log, Flat, Replacing);

        Assert.HasCount(2, db.Walks());
        Assert.AreEqual(wrongMs - (8 * LocalCalendar.HourMs), db.Walks()[0].UtcMs);
    }

    [TestMethod]
    public async Task DailyFilesCanBeMovedToTheRightZoneOneAtATime()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using TestDatabase fresh = await TestDatabase.CreateAsync();
        string[][] days = [.. Lines.GroupBy(line => line[..10]).Select(day => day.ToArray())];
        fresh.Import(Lines);
        db.ImportAll(days, InUtc);

        Array.ForEach(days, day => db.Import(day, Flat, Replacing));

        Assert.AreSequenceEqual(fresh.Walks().Select(walk => (walk.UtcMs, walk.SpeedMmS)), db.Walks().Select(walk => (walk.UtcMs, walk.SpeedMmS)));
        Assert.AreSequenceEqual(fresh.Firings(), db.Firings());
    }

    [TestMethod]
    public async Task APeriodIsMeasuredAfreshBetweenTwoMarksAndAGatewaysWalkStays()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Import(Lines);
        List<Walk> before = db.Walks();
        db.Receive(Wire.On("walk", Wire.Walk(0).Payload.Replace($"0,\"t\":{Wire.T0}", $"1,\"t\":{before[25].UtcMs + 60_000}")));

        ImportResult result = db.ImportAll(
            [Lines], Remeasured, Replacing with { Period = new TimeRange(before[20].UtcMs!.Value, before[30].UtcMs!.Value) });

        List<Walk> after = db.Walks();
        Assert.AreEqual(1, after.RemoveAll(walk => walk.UtcMs == before[25].UtcMs + 60_000));
        Assert.AreEqual((10, 40), result.Replaced);
        Assert.AreSequenceEqual(Enumerable.Range(20, 10), Enumerable.Range(0, 60).Where(index => after[index].SpeedMmS < before[index].SpeedMmS * 0.9));
        Assert.AreSequenceEqual([before[20].UtcMs!.Value, before[30].UtcMs!.Value], db.Database.ReadHistory(Flat).LineChangesUtcMs);
    }

    [TestMethod]
    [BothEngines]
    public async Task ALogThatGoesOnUnderAnotherLineMarksARecalibrationAtItsFirstNewWalk(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        db.Import(Lines[..40]);
        db.Import(Lines[..80]);
        db.Import(Lines, Remeasured);

        Assert.HasCount(60, db.Walks());
        Assert.AreEqual(db.Walks()[20].UtcMs, db.Database.ReadHistory(Flat).LineChangesUtcMs.Single());
    }

    [TestMethod]
    public async Task ExportedWalksAreKnownWhenTheirLogComesWithOtherPositions()
    {
        using TestDatabase first = await TestDatabase.CreateAsync();
        using TestDatabase db = await TestDatabase.CreateAsync();
        first.Import(Lines, Remeasured);
        db.Import(first.Export());

        Assert.AreEqual(new(Added: 0, Known: 60, OtherSpeed: 60), db.Import(Lines).Walks);
        Assert.Contains("stored before with another speed", db.Warnings[^1]);

        db.Import(Lines, Flat, Replacing);
        Assert.HasCount(60, db.Walks());
        Assert.AreEqual(0, db.Import(first.Export()).Walks.Added);
        Assert.AreEqual(183.0 / 150, db.Walks()[0].SpeedMmS / (double)first.Walks()[0].SpeedMmS, 0.01);
    }

    [TestMethod]
    public async Task ATableOfWalksIsNotDoubledByAnotherZone()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] walks = ["time,speed_m_s", "2026-03-02 08:00,0.91", "2026-03-02 09:30,0.85", "2026-03-03 08:10,0.88"];
        db.Import(walks, InUtc);

        Assert.Contains("read them in UTC", Assert.ThrowsExactly<BadInputException>(() => db.Import(walks)).Message);
        db.Import(walks, Flat, Replacing);

        Assert.AreSequenceEqual(["16:00", "17:30", "16:10"], db.Walks().Select(walk => Timestamps.Format(walk.UtcMs!.Value)[11..16]));
    }

    [TestMethod]
    public async Task ATableWithACorrectedSpeedIsRefusedButOneThatFollowsOnIsNot()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] Table(params string[] rows) => ["time,speed_m_s", .. rows.Select(row => $"2026-03-02 {row}")];
        db.Import(Table("08:00,0.9", "08:10,0.8"));
        db.Import(Table("08:11,0.7", "08:20,0.6"));
        string[] corrected = Table("08:00,0.5", "08:10,0.8", "08:11,0.7", "08:20,0.6", "08:30,0.4");

        Assert.Contains("--replace", Assert.ThrowsExactly<BadInputException>(() => db.Import(corrected)).Message);
        Assert.HasCount(4, db.Walks());
        db.Import(corrected, Flat, Replacing);

        Assert.AreSequenceEqual([400, 500, 600, 700, 800], db.Walks().Select(walk => walk.SpeedMmS).Order());
    }

    [TestMethod]
    [DataRow("08:00:23", "08:00")]
    [DataRow("08:00", "08:00:23")]
    public async Task ASparseTableIsNotDoubledByLosingOrGainingItsSeconds(string stored, string offered)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] Table(string time) => ["time,speed_m_s", $"2026-03-02 {time},0.9", $"2026-04-02 {time},0.8"];
        db.Import(Table(stored));

        Assert.Contains("--replace", Assert.ThrowsExactly<BadInputException>(() => db.Import(Table(offered))).Message);
        db.Import(Table(offered), Flat, Replacing);

        Assert.HasCount(2, db.Walks());
    }

    [TestMethod]
    public async Task ALogThatWasReadByItsOldStatesIsRefusedAndCanBeReplaced()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] log = [.. Enumerable.Range(10, 9).Select(minute => $"2026-03-02 08:{minute}:00.5 line1 {minute % 2} {1 - (minute % 2)}")];
        db.Import(log, Flat, new() { Reading = new() { Columns = "state=3" } });
        var right = new ImportOptions { Reading = new() { Columns = "state=4" } };

        Assert.Contains("--replace", Assert.ThrowsExactly<BadInputException>(() => db.Import(log, Flat, right)).Message);
        db.Import(log, Flat, right with { Replace = true });

        Assert.AreSequenceEqual([10L, 12, 14, 16, 18], db.Firings().Select(firing => firing.UtcMs / 60_000 % 60));
    }

    [TestMethod]
    public async Task ATableInTheWrongZoneAndALogOfItsDaysDoNotDisturbEachOther()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] walks = ["time,speed_m_s", "2026-03-01 08:00,0.91", "2026-03-05 09:30,0.85", "2026-03-20 08:10,0.88"];
        db.Import(walks, InUtc);

        Array.ForEach([.. Lines.Chunk(24)], day => db.Import(day));
        db.Import(Lines, Flat, Replacing);
        Assert.ThrowsExactly<BadInputException>(() => db.Import(walks));
        db.Import(walks, Flat, Replacing);
        db.Warnings.Clear();
        db.Import(Lines);

        Assert.AreEqual((63, 240), (db.Walks().Count, db.Firings().Count));
        Assert.DoesNotContain(warning => warning.Contains("An earlier import"), db.Warnings);
    }

    [TestMethod]
    public async Task ACopyThatASpreadsheetRoundedIsRefusedAndCanBeReplaced()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Import([.. Lines.Select(line => line.Remove(19, 4))]);

        Assert.Contains("rounded", Assert.ThrowsExactly<BadInputException>(() => db.Import(Lines)).Message);
        db.Import(Lines, Flat, Replacing);

        Assert.HasCount(240, db.Firings());
        Assert.HasCount(60, db.Walks().Where(walk => walk.Flags == WalkFlag.NotCalibrated));
    }

    /// <summary>The fixture is a dump of what the first release stored. It dated a walk by the last pulse of its first sensor.</summary>
    [TestMethod]
    public async Task WhatVersion1ImportedIsNotDoubled()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string folder = Repository.PathOf("tools/tests/Gait.Data.Tests/Importing/Fixtures");
        string[] log = await File.ReadAllLinesAsync(Path.Combine(folder, "pulses.txt"));
        using (var session = Session.Open(db.Db, create: true))
        {
            session.Execute(await File.ReadAllTextAsync(Path.Combine(folder, "pulses-imported-by-version-1.sql")));
        }

        string[] before = Described(db.Walks());
        Assert.HasCount(12, before);

        Assert.Contains("another time zone", Assert.ThrowsExactly<BadInputException>(() => db.Import(log)).Message);
        db.Import(log, InUtc);
        db.Import(log, InUtc with { Line = Flat.Line! with { Sensors = [.. Flat.Line.Sensors.Reverse()] } });
        Assert.AreSequenceEqual(before, Described(db.Walks()));

        db.Import(log, Flat, Replacing);
        Assert.HasCount(12, db.Walks());
        Assert.HasCount(log.Length, db.Firings());
        Assert.IsEmpty(before.Intersect(Described(db.Walks())));
    }
}
