using System.Text.Json.Nodes;
using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Data.Exporting;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Hl7.Fhir.Serialization;
using NodaTime;
using Period = Gait.Data.Storage.Period;
using R4 = Hl7.Fhir.Model;

namespace Gait.Data.Tests.Exporting;

[TestClass]
internal sealed class ExportTests
{
    // Midnight in Los Angeles on 8 March 2026, a day of 23 hours.
    private const long MidnightMs = 1_772_956_800_000;
    private const long HourMs = 3_600_000;

    private static readonly Home Home = new("h001", []) { Zone = DateTimeZoneProviders.Tzdb["America/Los_Angeles"] };
    private static readonly TimeRange Eighth = Period.OfDates(Home, new LocalDate(2026, 3, 8), new LocalDate(2026, 3, 8));

    [TestMethod]
    [BothEngines]
    public async Task WalksAreWrittenForLocalDates(Engine engine)
    {
        using TestDatabase db = await FilledAsync(engine);

        Assert.AreEqual(
            """
            home,epoch,seq,time,direction,speed_m_s,flags,tag
            h001,9f3a01c2,2,2026-03-08T08:00:00.000Z,-1,0.900,16,9f3a01c2
            h001,9f3a01c2,3,2026-03-08T09:00:00.000Z,,0.300,1,9f3a01c2
            h001,9f3a01c2,4,2026-03-09T06:59:59.999Z,1,1.100,0,9f3a01c2

            """,
            Export(db, ExportKind.Walks, ExportFormat.Csv, Eighth));
        Assert.EndsWith("h001,9f3a01c2,6,,1,0.500,8,9f3a01c2\n", Export(db, ExportKind.Walks, ExportFormat.Csv));
        Assert.EndsWith(
            """{"home":"h001","epoch":"9f3a01c2","seq":6,"time":null,"direction":1,"speed_m_s":0.500,"flags":8,"tag":"9f3a01c2"}""" + "\n",
            Export(db, ExportKind.Walks, ExportFormat.Jsonl));
    }

    [TestMethod]
    public async Task DailyMeansLeaveOutDoubtfulWalksAndListedDates()
    {
        using TestDatabase db = await FilledAsync();
        var ninth = new LocalDate(2026, 3, 9);

        Assert.AreEqual(
            "home,date,n,mean_m_s,sd_m_s\nh001,2026-03-07,1,0.7,\nh001,2026-03-08,2,1,0.1414\n",
            Export(db, ExportKind.Daily, ExportFormat.Csv, home: Home with { ExcludedDates = [new DateInterval(ninth, ninth)] }));
    }

    [TestMethod]
    public async Task NamesStayTextInASpreadsheetAndExactInJson()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        string[] sensors = ["=1+1", "@a,\"b\"", "+x", "a;=b"];
        Home home = Home with { Name = "-h" };
        db.Database.AddFirings(home.Name, sensors.Select(sensor => new Firing(MidnightMs, sensor)));

        Assert.AreEqual(
            "home,time,sensor,state\n'-h,T,'=1+1,1\n'-h,T,\"'@a,\"\"b\"\"\",1\n'-h,T,'+x,1\n'-h,T,\"a;=b\",1\n",
            Export(db, ExportKind.Firings, ExportFormat.Csv, home: home).Replace("2026-03-08T08:00:00.000Z", "T"));
        string[] lines = Export(db, ExportKind.Firings, ExportFormat.Jsonl, home: home).Split('\n')[..^1];
        Assert.AreSequenceEqual(sensors, lines.Select(line => (string?)JsonNode.Parse(line)!["sensor"]));
    }

    [TestMethod]
    public async Task ADailyMeanParsesBackAsALoincObservation()
    {
        using TestDatabase db = await FilledAsync();

        R4.Observation day = Observations(Export(db, ExportKind.Daily, ExportFormat.Fhir, Eighth)).Single();

        Assert.AreEqual(("http://loinc.org", "41957-2"), (day.Code.Coding[0].System, day.Code.Coding[0].Code));
        var speed = (R4.Quantity)day.Value!;
        Assert.AreEqual((1m, "m/s", "http://unitsofmeasure.org"), (speed.Value, speed.Code, speed.System));
        var hours = (R4.Period)day.Effective!;
        Assert.AreEqual(("2026-03-08T00:00:00-08:00", "2026-03-08T23:59:59-07:00"), (hours.Start, hours.End));
        Assert.AreEqual("h001", day.Subject!.Identifier!.Value);
        Assert.AreEqual(2, ((R4.Integer)day.Component[0].Value!).Value);
        Assert.Contains("not calibrated", day.Note.Single().Text!);
        Assert.AreSequenceEqual(
            [R4.ObservationStatus.Final, R4.ObservationStatus.Final, R4.ObservationStatus.Preliminary],
            Observations(Export(db, ExportKind.Daily, ExportFormat.Fhir)).Select(observation => observation.Status));
    }

    [TestMethod]
    public async Task WalksFiringsAndNothingAtAllParseBackToo()
    {
        using TestDatabase db = await FilledAsync();
        Assert.IsEmpty(Observations(Export(db, ExportKind.Firings, ExportFormat.Fhir)));
        db.Database.AddFirings(Home.Name, [new Firing(MidnightMs, "<door>", Active: false)]);

        List<R4.Observation> walks = Observations(Export(db, ExportKind.Walks, ExportFormat.Fhir));

        Assert.AreSequenceEqual([0.7m, 0.9m, 0.3m, 1.1m, 1.2m, 0.5m], walks.Select(walk => ((R4.Quantity)walk.Value!).Value));
        Assert.HasCount(6, walks.Select(walk => walk.Id).Distinct());
        Assert.AreEqual(walks[1].Id, Observations(Export(db, ExportKind.Walks, ExportFormat.Fhir, Eighth))[0].Id);
        Assert.AreEqual(R4.ObservationStatus.Preliminary, walks[2].Status);
        Assert.AreEqual("<door>", Observations(Export(db, ExportKind.Firings, ExportFormat.Fhir)).Single().Device!.Display);
    }

    // The library's default parser validates as it reads.
    private static List<R4.Observation> Observations(string json) =>
        [.. new FhirJsonDeserializer().Deserialize<R4.Bundle>(json).Entry.Select(entry => (R4.Observation)entry.Resource!)];

    private static string Export(TestDatabase db, ExportKind kind, ExportFormat format, TimeRange? range = null, Home? home = null)
    {
        using var output = new StringWriter();
        home ??= Home;
        var daily = new DailyExport(false, false, db.Warnings.Add);
        DailyMeansSource means = dates => daily.Days(db.Database.ReadHistory(home), db.Database.CountUndatedWalks(home.Name), dates);
        var exporter = new Exporter(db.Database, home, means, db.Warnings.Add)
        {
            Range = range ?? Period.All,
            NowMs = MidnightMs + (30 * HourMs),
        };
        exporter.Write(kind, format, output);
        return output.ToString();
    }

    private static async Task<TestDatabase> FilledAsync(Engine engine = Engine.Sqlite)
    {
        TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Database.AddWalks(Home.Name,
        [
            new Walk(Wire.Epoch, 1, MidnightMs - 1, 1, 700, [], WalkFlag.None),
            new Walk(Wire.Epoch, 2, MidnightMs, -1, 900, [], WalkFlag.NotCalibrated),
            new Walk(Wire.Epoch, 3, MidnightMs + HourMs, 0, 300, [], WalkFlag.Unsteady),
            new Walk(Wire.Epoch, 4, MidnightMs + (23 * HourMs) - 1, 1, 1100, [], WalkFlag.None),
            new Walk(Wire.Epoch, 5, MidnightMs + (23 * HourMs), 1, 1200, [], WalkFlag.None),
            new Walk(Wire.Epoch, 6, null, 1, 500, [], WalkFlag.ClockNotSynced),
        ]);
        return db;
    }
}
