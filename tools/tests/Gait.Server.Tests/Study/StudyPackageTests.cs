using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gait.Cli;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using Gait.Server.Tests.Serving;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;
using NodaTime;
using static Gait.Server.Tests.Study.StudyFiles;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace Gait.Server.Tests.Study;

[TestClass]
internal sealed partial class StudyPackageTests
{
    [TestMethod]
    [DataRow("")]
    [DataRow("--from 2026-03-11 --to 2026-04-02 --keep-flagged --keep-visits")]
    public async Task EveryMeasureEqualsAPlainRecomputationFromTheWalks(string options)
    {
        using TestDatabase db = await CreateAsync();
        string study = await db.ExportAsync("study", options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        ILookup<string, Row> used = Read(study, "walks").Where(walk => walk["left_out"] == "")
            .ToLookup(walk => $"{walk["home"]} {walk["resident"]} {walk["date"]}");

        foreach ((string table, string first, int days) in new[] { ("days", "date", 1), ("weeks", "monday", 7) })
        {
            List<Row> rows = Read(study, table);
            Assert.AreEqual(used.Sum(day => day.Count()), rows.Sum(row => Number(row["n"])));
            foreach (Row row in rows)
            {
                string whose = $"{row["home"]} {row["resident"]}";
                Row[] walks = [.. Enumerable.Range(0, days).SelectMany(day => used[$"{whose} {Date(row[first]).PlusDays(day):R}"])];
                AssertMeasures(row, "", walks);
                AssertMeasures(row, "night_", walks.Where(walk => walk["clock_time"][..2] is "23" or ['0', < '6']));
                AssertMeasures(row, "daytime_", walks.Where(walk => walk["night"] == "0"));
            }
        }
    }

    [TestMethod]
    [BothEngines]
    public async Task EveryStoredWalkIsThereWithWhoseItWasOrWhyItIsLeftOut(Engine engine)
    {
        using TestDatabase db = await CreateAsync(engine);
        string study = await db.ExportAsync();
        (List<Row> walks, List<Row> days) = (Read(study, "walks"), Read(study, "days"));
        Row Day(int day) => days.Single(row => row["home"] == Alone && Date(row["date"]) == WalkSeries.Start.PlusDays(day));

        Assert.AreEqual(db.Count("walks"), walks.Count);
        Assert.AreEqual(
            "0.501 0.502",
            string.Join(' ', walks.Where(walk => walk["left_out"] == "undated").Select(walk => walk["stored_speed_m_s"]).Order()));
        Assert.IsEmpty(((string[])["diary", "unsteady", "burst"]).Except(walks.Select(walk => walk["left_out"])));
        Assert.AreEqual(0.5, days.Where(day => day["resident"] == "slower").Average(day => Number(day["mean_m_s"]))!.Value, 0.05);
        Assert.AreEqual(1.0, days.Where(day => day["resident"] == "faster").Average(day => Number(day["estimate_m_s"]))!.Value, 0.05);
        Assert.AreEqual(
            "partly-heard, , diary, not-heard, partly-heard",
            string.Join(", ", ((int[])[0, 10, 20, 31, RecordDays - 1]).Select(day => Day(day)["not_valid"])));
        Assert.IsGreaterThan(0.3, Enumerable.Range(21, 5).Average(day => Number(Day(day)["company_hours"]))!.Value);

        string daily = (await GaitRun.OfAsync("export", "daily", "--db", db.Db, "--home", Alone)).Expect(0).Out;
        Assert.Contains($"{Alone},{Day(10)["date"]},{Day(10)["n"]},{Day(10)["mean_m_s"].TrimEnd('0')}", daily);
        Assert.AreEqual("'=Her son Zoë, \"Bob\"", Read(study, "diary").Single(entry => entry["kind"] == "guests")["note"]);
        Row alarm = Read(study, "alarms").Single();
        Assert.AreEqual("equipment", alarm["outcome"]);
        Assert.AreEqual("2026-03-23T00:00:00Z nurse-kay: Rang Zoë.\n2026-03-24T00:00:00Z nurse-kay: New battery.", alarm["notes"]);
    }

    [TestMethod]
    public async Task ThePackageDescribesItselfIsValidAndHasTheSameBytesEachTime()
    {
        using TestDatabase db = await CreateAsync();
        (string first, string second) = (await db.ExportAsync("first"), await db.ExportAsync("second"));
        string descriptor = Path.Combine(first, "datapackage.json");
        JsonNode package = JsonNode.Parse(await File.ReadAllTextAsync(descriptor))!;

        Assert.HasCount(7, Directory.GetFileSystemEntries(first));
        foreach (string file in Directory.GetFiles(first))
        {
            Assert.AreSequenceEqual(
                await File.ReadAllBytesAsync(file), await File.ReadAllBytesAsync(Path.Combine(second, Path.GetFileName(file))));
        }

        Assert.IsTrue(package["resources"]!.AsArray().SelectMany(table => table!["schema"]!["fields"]!.AsArray())
            .All(column => $"{column!["description"]}".EndsWith('.') && $"{column["unit"]}" != ""));
        Assert.AreEqual($"{Alone} {Couple}", string.Join(' ', package["gaitGateway"]!["homeFiles"]!.AsObject().Select(file => file.Key)));
        Assert.AreEqual(typeof(GaitCommand).Assembly.GetName().Version!.ToString(3), (string?)package["gaitGateway"]!["release"]);
        Assert.AreEqual("", await FaultsAsync("datapackage", descriptor));

        // The validator does read the rows.
        await File.AppendAllTextAsync(Path.Combine(first, "diary.csv"), "nobody,note,2026-03-02,,,,,,\n");
        Assert.Contains("Foreign key", await FaultsAsync("datapackage", descriptor));
    }

    [TestMethod]
    public async Task PseudonymsHideNamesDatesAndFreeTextAndKeepEveryFigure()
    {
        using TestDatabase db = await CreateAsync();
        string key = db.Folder.PathOf("study.key");
        (string plain, string hidden) = (await db.ExportAsync("plain"), await db.ExportAsync("hidden", "--pseudonyms", key));
        string everything = string.Concat(Directory.GetFiles(hidden).Order().Select(File.ReadAllText));

        foreach (string secret in (string[])["smith", "jones", "Zo", "Bob", "nurse-kay", "battery", "London", "00000001"])
        {
            Assert.DoesNotContain(secret, everything);
        }

        Row name = Read(db.Folder.Root, "study.key.names").Single(row => row["name"] == Alone);
        int weeks = (int)Number(name["weeks_earlier"])!;
        Assert.IsInRange(1, 52, weeks);
        foreach ((string table, string date) in new[] { ("days", "date"), ("weeks", "monday") })
        {
            Assert.AreSequenceEqual(
                Read(plain, table).Where(row => row["home"] == Alone).Select(row => (Date(row[date]).PlusWeeks(-weeks), Figures(row))),
                Read(hidden, table).Where(row => row["home"] == name["pseudonym"]).Select(row => (Date(row[date]), Figures(row))));
        }

        Assert.AreEqual($"{new LocalDate(2026, 3, 22).PlusWeeks(-weeks):R}T00:00:00.000", Read(hidden, "alarms").Single()["raised"]);
        Assert.Contains(entry => entry["score"] == "MMSE" && entry["value"] == "27", Read(hidden, "diary"));

        // The key as Notepad saves it gives the same package, and another key gives other names.
        await File.WriteAllTextAsync(key, $"\uFEFF{(await File.ReadAllTextAsync(key)).Trim()}\r\n");
        await db.ExportAsync("hidden", "--pseudonyms", key);
        Assert.AreEqual(everything, string.Concat(Directory.GetFiles(hidden).Order().Select(File.ReadAllText)));
        await db.ExportAsync("hidden", "--pseudonyms", db.Folder.PathOf("other.key"), "--from", "2026-03-09");
        Assert.DoesNotContain(row => row["home"] == name["pseudonym"], Read(hidden, "homes"));
        Assert.DoesNotContain("2026-03-09", await File.ReadAllTextAsync(Path.Combine(hidden, "datapackage.json")));

        static string Figures(Row row) => string.Join(',', row.Values.Skip(3));
    }

    [TestMethod]
    public async Task WithPseudonymsAnAlarmsTimeDoesNotRevealTheZone()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        DateTimeZone zone = DateTimeZoneProviders.Tzdb["America/Denver"];
        SteppedService.Store(db.Database, SteppedService.Calm.Draw(3, seed: 1) with { Home = SampleHomes.Line("h1") with { Zone = zone } });
        foreach (LocalDate day in (LocalDate[])[new(2026, 3, 3), new(2026, 4, 3)])
        {
            var alarm = new Alarm($"h1/equipment/{day:R}", "h1", "equipment", day.AtStartOfDayInZone(zone).ToInstant(), "", day);
            AlarmTable.Insert(db.Database.Session, alarm with { Cause = Catalogue.UnknownAlert });
        }

        List<Row> alarms = Read(await db.ExportAsync("hidden", "--pseudonyms", db.Folder.PathOf("study.key")), "alarms");

        Assert.HasCount(2, alarms);
        Assert.IsTrue(alarms.TrueForAll(alarm => alarm["raised"] == $"{alarm["date"]}T00:00:00.000"));
        Assert.AreEqual("", await FaultsAsync("datapackage", db.Folder.PathOf("hidden/datapackage.json")));
    }

    [TestMethod]
    [DataRow("study", "Name a folder")]
    [DataRow("study --out DB", "Name a folder")]
    [DataRow("study --out OUT --format jsonl", "Leave out --format")]
    [DataRow("study --out OUT --pseudonyms OUT/key", "its folder|outside")]
    [DataRow("study --out OUT --pseudonyms SHORT", "is no key")]
    [DataRow("study --out OUT --pseudonyms DB", "is an input")]
    [DataRow("daily --out OUT --pseudonyms SHORT", "only with")]
    public async Task AWrongCommandIsRefusedWithItsCauseAndWritesNothing(string words, string cause)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Wire.Walks(1));
        string Filled(string word) => word switch
        {
            "DB" => db.Db,
            "SHORT" => db.Folder.Write("short.key", "secret"),
            _ => word.Replace("OUT", db.Folder.PathOf("out")),
        };

        GaitRun run = await GaitRun.OfAsync(["export", .. words.Split(' ').Select(Filled), "--db", db.Db]);

        Assert.MatchesRegex(cause, run.Expect(2).Error);
        Assert.IsFalse(Path.Exists(db.Folder.PathOf("out")));
    }

    [TestMethod]
    public async Task TheGuidesLinesOfRFindACohortsSlopes()
    {
        string rscript = Programs.Find("Rscript", "r-cran-nlme");
        using TestDatabase db = await TestDatabase.CreateAsync();
        double[] slopesCmS = [0, -4, -8, -12, -16, -20];
        foreach ((int i, double slope) in slopesCmS.Index())
        {
            RealisticSeries series = SteppedService.Calm with { SpeedCmS = day => 70 + (7 * (i * 5 % 6)) + (slope * day / 365.25) };
            SteppedService.Store(db.Database, series.Draw(300, seed: i + 1) with { Home = SampleHomes.Line($"h{i}") });
        }

        await db.ExportAsync();
        string lines = RBlock().Match(await File.ReadAllTextAsync(Repository.PathOf("docs/export.md"))).Groups[1].Value;
        string script = $"setwd(commandArgs(TRUE))\n{lines}\ncat('slopes', nlme::fixef(fit)['years'], coef(fit, level = 1)$years)\n";
        using var r = new ChildProcess(rscript, [db.Folder.Write("slopes.R", script), db.Folder.Root]);

        Assert.AreEqual(0, await r.ExitCodeAsync(), r.ToString());
        double[] found = [.. r.Out.Split("slopes ")[^1].Trim().Split(' ').Select(word => 100 * Number(word)!.Value)];
        Assert.AreEqual(slopesCmS.Average(), found[0], 1);
        Assert.IsLessThan(2, slopesCmS.Zip(found[1..], (planted, fitted) => Math.Abs(planted - fitted)).Max(), r.Out);
    }

    private static void AssertMeasures(Row row, string prefix, IEnumerable<Row> walks)
    {
        double[] speeds = [.. walks.Select(walk => Number(walk["speed_m_s"])!.Value).Order()];
        double? mean = speeds.Length == 0 ? null : speeds.Average();
        double? sd = speeds.Length < 2 ? null : Math.Sqrt(speeds.Sum(speed => Math.Pow(speed - mean!.Value, 2)) / (speeds.Length - 1));
        (string, double?)[] expected =
        [
            ("n", speeds.Length), ("mean_m_s", mean), ("sd_m_s", sd), ("cv", sd / mean),
            ("median_m_s", Quantile(0.5)), ("p10_m_s", Quantile(0.1)), ("p90_m_s", Quantile(0.9)),
        ];
        foreach ((string column, double? value) in expected)
        {
            Assert.AreEqual(
                value ?? -1, Number(row[prefix + column]) ?? -1, 0.0000501, $"{prefix}{column} of {string.Join(',', row.Values)}");
        }

        double? Quantile(double share)
        {
            double at = share * (speeds.Length - 1);
            return speeds.Length == 0 ? null : double.Lerp(speeds[(int)at], speeds[(int)Math.Ceiling(at)], at % 1);
        }
    }

    [GeneratedRegex("```r\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex RBlock();
}
