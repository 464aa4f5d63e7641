using System.Globalization;
using CsvHelper;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Server.Alarms;
using Gait.Server.Tests.Serving;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;
using Gait.Testing;
using NodaTime;

namespace Gait.Server.Tests.Study;

/// <summary>A small study, and the means to export it, read it and have it validated.</summary>
internal static class StudyFiles
{
    public const string Alone = "mrs-smith";
    public const string Couple = "the-joneses";
    public const int RecordDays = 42;

    /// <summary>Someone with a carer whose clocks change, a couple, and a home of three days without a file.</summary>
    public static async Task<TestDatabase> CreateAsync(Engine engine = Engine.Sqlite)
    {
        TestDatabase db = await TestDatabase.CreateAsync(engine);
        HomeHistory alone = new SimulatedHousehold(new RealisticSeries { WalksPerDay = day => day is 30 or 31 or 32 ? 0 : 18 })
        {
            Callers = [Caller.Carer(day => day < 28)],
        }.Draw(RecordDays, seed: 1);
        Walk last = alone.Walks[^1];
        SteppedService.Store(db.Database, alone with
        {
            Home = SampleHomes.Line(Alone) with { Zone = DateTimeZoneProviders.Tzdb["Europe/London"] },
            Walks =
            [
                .. alone.Walks.Select(walk => walk.Seq % 50 == 0 ? walk with { Flags = WalkFlag.Unsteady } : walk),
                last with { Seq = 9001, UtcMs = null, SpeedMmS = 501 },
                last with { Seq = 9002, UtcMs = WalkSeries.StartOfDayUtcMs(40_000), SpeedMmS = 502 },
            ],
        });
        var couple = new SimulatedHousehold(new RealisticSeries { SpeedCmS = _ => 50, Variation = _ => 0.12 })
        {
            Partner = new RealisticSeries { SpeedCmS = _ => 100, Variation = _ => 0.12 },
            StatedResidents = 2,
        };
        SteppedService.Store(db.Database, couple.Draw(RecordDays, seed: 2) with { Home = SampleHomes.Line(Couple) with { Residents = 2 } });
        db.Database.AddWalks("=new", new RealisticSeries().Draw(3, seed: 3).Walks);

        LocalDate day = WalkSeries.Start.PlusDays(20);
        var guests = new DiaryEntry(DiaryKind.Guests, day, day) { Note = "=Her son Zoë, \"Bob\"", Who = "nurse-kay" };
        DiaryTable.Add(db.Database.Session, Alone, guests);
        DiaryTable.Add(db.Database.Session, Alone, new DiaryEntry(DiaryKind.Score, day, day) { Name = "MMSE", Value = 27 });
        DiaryTable.Add(db.Database.Session, Alone, new DiaryEntry(DiaryKind.Score, day, day) { Name = "Zoë's test", Value = 1.5 });
        var alarm = new Alarm($"{Alone}/equipment/2026-03-22", Alone, "equipment", day.AtMidnight().InUtc().ToInstant(), "Ask Zoë.", day)
        {
            Cause = Catalogue.UnknownAlert,
        };
        AlarmTable.Insert(db.Database.Session, alarm);
        AlarmNotes.Add(db.Database.Session, alarm, "nurse-kay", WalkSeries.StartOfDayUtcMs(21), "Rang Zoë.");
        AlarmNotes.Add(db.Database.Session, alarm, "nurse-kay", WalkSeries.StartOfDayUtcMs(22), "New battery.");
        AlarmNotes.SetOutcome(db.Database.Session, alarm, "nurse-kay", "equipment");
        return db;
    }

    public static async Task<string> ExportAsync(this TestDatabase db, string folder = "study", params string[] more)
    {
        (await GaitRun.OfAsync(["export", "study", "--db", db.Db, "--out", db.Folder.PathOf(folder), .. more])).Expect(0);
        return db.Folder.PathOf(folder);
    }

    public static List<Dictionary<string, string>> Read(string folder, string table)
    {
        using var csv = new CsvReader(File.OpenText(Path.Combine(folder, $"{table}.csv")), CultureInfo.InvariantCulture);
        return
        [
            .. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()
                .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value)),
        ];
    }

    public static double? Number(string cell) => cell == "" ? null : double.Parse(cell, CultureInfo.InvariantCulture);

    public static LocalDate Date(string cell) => NodaTime.Text.LocalDatePattern.Iso.Parse(cell).Value;

    /// <summary>What a public validator finds wrong with a file. Skips the test where the validators are not installed.</summary>
    public static async Task<string> FaultsAsync(string kind, string file)
    {
        string folder = Repository.PathOf("tools/tests/validators");
        if (!Directory.Exists(Path.Combine(folder, "node_modules")))
        {
            Assert.Inconclusive("Skipped: the validators are not installed. Run `npm install` in tools/tests/validators.");
        }

        using var node = new ChildProcess(Programs.Find("node", "nodejs"), [Path.Combine(folder, "validate.mjs"), kind, file]);
        return await node.ExitCodeAsync() == 0 ? "" : $"Refused: {node}";
    }
}
