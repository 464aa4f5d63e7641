using System.IO.Compression;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Server.Tests.Collecting;
using Gait.Server.Tests.Serving;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;
using Hl7.Fhir.Serialization;
using Json.Schema;
using static Gait.Server.Tests.Study.StudyFiles;
using R4 = Hl7.Fhir.Model;

namespace Gait.Server.Tests.Study;

[TestClass]
internal sealed class StudyApiTests
{
    [TestMethod]
    public async Task TheApiAndTheDownloadHaveTheFiguresOfTheExport()
    {
        using TestDatabase db = await CreateAsync();
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        string study = await db.ExportAsync();

        foreach (string table in (string[])["walks", "days"])
        {
            List<Dictionary<string, string>> exported = Read(study, table).FindAll(row => row["home"] == Couple);
            Assert.AreSequenceEqual(
                exported.Select(row => string.Join(',', row.Values)),
                (await FetchAsync(service, Couple, table, "limit=400")).Rows.Select(AsCsv));
            Assert.AreSequenceEqual(
                exported.Where(row => row["date"] is "2026-03-10" or "2026-03-11").Select(row => string.Join(',', row.Values)),
                (await FetchAsync(service, Couple, table, "from=2026-03-10&to=2026-03-11&limit=3")).Rows.Select(AsCsv));
        }

        Assert.Contains("href=\"/study.zip\"", await service.Client.GetStringAsync("/"));
        await using var zip = new ZipArchive(new MemoryStream(await service.Client.GetByteArrayAsync("/study.zip")));
        using var days = new StreamReader(await zip.GetEntry("days.csv")!.OpenAsync());
        Assert.HasCount(7, zip.Entries);
        Assert.AreEqual(await File.ReadAllTextAsync(Path.Combine(study, "days.csv")), await days.ReadToEndAsync());
    }

    [TestMethod]
    [DataRow("walks")]
    [DataRow("days")]
    public async Task ACopyThatFollowsTheCursorStaysRightAndFetchesLittle(string table)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        IReadOnlyList<Walk> walks = new RealisticSeries().Draw(200, seed: 1).Walks;
        Walk late = walks.First(walk => WalkSeries.DayOf(walk) == 190);
        SteppedService.Store(
            db.Database, new HomeHistory(SampleHomes.Line(), [.. walks.Where(walk => WalkSeries.DayOf(walk) < 199 && walk != late)], []));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        (List<JsonNode> copy, _, string cursor) = await FetchAsync(service, Wire.Home, table, "");

        Assert.AreEqual(0, await CatchUpAsync());
        db.Database.AddWalks(Wire.Home, walks.Where(walk => WalkSeries.DayOf(walk) == 199));
        Assert.IsInRange(1, 2, await CatchUpAsync());
        db.Database.AddWalks(Wire.Home, [late]);
        Assert.IsInRange(10, 20, await CatchUpAsync());
        DiaryTable.Add(db.Database.Session, Wire.Home, new DiaryEntry(DiaryKind.Guests, WalkSeries.Start, WalkSeries.Start.PlusDays(1)));
        Assert.AreEqual(200, await CatchUpAsync());

        // Returns how many days were fetched.
        async Task<int> CatchUpAsync()
        {
            (List<JsonNode> rows, string? replaceFrom, cursor) = await FetchAsync(service, Wire.Home, table, $"since={cursor}&limit=2000");
            copy.RemoveAll(row => replaceFrom is null || string.CompareOrdinal((string?)row["date"], replaceFrom) >= 0);
            copy.AddRange(rows);
            Assert.AreSequenceEqual((await FetchAsync(service, Wire.Home, table, "")).Rows.Select(AsCsv), copy.Select(AsCsv));
            return rows.DistinctBy(row => (string?)row["date"]).Count();
        }
    }

    [TestMethod]
    public async Task ABadRequestIsToldItsCause()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Wire.Walks(1));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        (string Query, string Cause)[] cases =
        [
            ("from=02/03/2026", "from is"), ("to=2026-02-30", "to is"), ("from=2026-03-03&to=2026-03-02", "from is after to"),
            ("page=0", "page is"), ("page=x", "page is"), ("page=99999999999", "page is"), ("page=1&page=2", "page is"),
            ("limit=-1", "limit is"), ("limit=10001", "limit is"), ("since=2026-03-02", "not a cursor"),
            ("since=____fwAAAAAAAAAA", "not a cursor"),
        ];

        foreach ((string query, string cause) in cases)
        {
            using HttpResponseMessage answer = await service.Client.GetAsync($"/api/homes/h001/days?{query}");
            Assert.AreEqual(HttpStatusCode.BadRequest, answer.StatusCode, query);
            Assert.Contains(cause, await answer.Content.ReadAsStringAsync());
        }

        Assert.IsEmpty((await FetchAsync(service, Wire.Home, "walks", "page=2147483647")).Rows);
        Assert.HasCount(1, (await FetchAsync(service, Wire.Home, "days", "from=0001-01-01&to=9999-12-31")).Rows);
        Assert.AreEqual(HttpStatusCode.NotFound, await service.StatusAsync("/api/homes/h002/walks"));
        service.Client.DefaultRequestHeaders.Authorization = null;
        foreach (string path in (string[])["/api/homes/h001/walks", "/api/homes/h001/days", "/study.zip", "/openapi.json"])
        {
            Assert.AreEqual(HttpStatusCode.Unauthorized, await service.StatusAsync(path), path);
        }
    }

    [TestMethod]
    public async Task TheOpenApiDocumentIsValidAndFitsEveryAnswer()
    {
        using TestDatabase db = await CreateAsync();
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        await Eventually.TrueAsync(() => db.Count("watched") == 3, () => service.Log);
        string text = await service.Client.GetStringAsync("/openapi.json");
        JsonObject paths = JsonNode.Parse(text)!["paths"]!.AsObject();

        Assert.HasCount(4, paths);
        foreach ((string path, JsonNode? item) in paths)
        {
            JsonNode schema = item!["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!;
            var whole = new JsonObject
            {
                ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
                ["allOf"] = new JsonArray(schema.DeepClone()),
                ["$defs"] = JsonNode.Parse(text)!["components"]!["schemas"]!.DeepClone(),
            };
            using var answer = JsonDocument.Parse(await service.Client.GetStringAsync(path.Replace("{home}", Alone)));
            EvaluationResults fit = JsonSchema.FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"))
                .Evaluate(answer.RootElement, new EvaluationOptions { OutputFormat = OutputFormat.List });
            IEnumerable<string> faults = fit.Details!.Where(one => one.Errors is not null).Select(one => $"{path}: {one.InstanceLocation}");
            Assert.IsTrue(fit.IsValid, string.Join('\n', faults));
        }

        Assert.AreEqual("", await FaultsAsync("openapi", db.Folder.Write("openapi.json", text)));
    }

    [TestMethod]
    public async Task TheAsyncApiDocumentIsValidAndHasEveryTopicsSchema()
    {
        string document = Repository.PathOf("docs/asyncapi.json");
        JsonNode channels = JsonNode.Parse(await File.ReadAllTextAsync(document))!["channels"]!;

        foreach (string file in Directory.GetFiles(Repository.PathOf("docs/schemas")))
        {
            if ($"{JsonNode.Parse(await File.ReadAllTextAsync(file))!["title"]}".Split('/') is ["gait", "v1", "HOME", var topic])
            {
                Assert.AreEqual($"gait/v1/{{home}}/{topic}", (string?)channels[topic]?["address"]);
                Assert.AreEqual($"schemas/{Path.GetFileName(file)}", (string?)channels[topic]!["messages"]![topic]!["payload"]!["$ref"]);
            }
        }

        Assert.AreEqual("", await FaultsAsync("asyncapi", document));
    }

    [TestMethod]
    public async Task AfterARestoreEachWalkHasOneKeyInTheStreamTheApiAndEveryExport()
    {
        using LiveSite site = await LiveSite.StartAsync();
        using var subscriber = new ChildProcess(
            Programs.Find("mosquitto_sub", "mosquitto-clients"),
            ["-h", "127.0.0.1", "-p", $"{new Uri(site.Mosquitto.Url).Port}", "-t", "gait/v1/h001/walk", "-t", "gait/v1/h001/status"]);
        await using (await site.CollectAsync())
        {
            await site.VisitAsync([]);
            await subscriber.WaitForAsync("state");
            string state = site.Db.Folder.PathOf("state");
            await site.VisitAsync([50]);
            Dictionary<string, byte[]> backup = Directory.GetFiles(state).ToDictionary(path => path, File.ReadAllBytes);
            await site.VisitAsync([60]);
            Array.ForEach(Directory.GetFiles(state), File.Delete);
            backup.ToList().ForEach(file => File.WriteAllBytes(file.Key, file.Value));
            await site.VisitAsync([80]);
            await site.StoredAsync("50 60 80");
        }

        IEnumerable<JsonNode> Stream() => Lines(subscriber.Out).Where(message => message["seq"] is not null);
        await Eventually.TrueAsync(() => Keys(Stream()).Length == 3, subscriber.ToString);
        string[] keys = Keys(Stream());
        async Task<string> ExportAsync(string format) =>
            (await GaitRun.OfAsync("export", "walks", "--home", Wire.Home, "--db", site.Db.Db, "--format", format)).Expect(0).Out;
        await using RunningService service = await RunningService.WithOwnBrokerAsync(site.Db.Db);

        Assert.HasCount(2, Stream().DistinctBy(walk => $"{walk["epoch"]}/{walk["seq"]}"));
        Assert.AreSequenceEqual(keys, Keys((await FetchAsync(service, Wire.Home, "walks", "")).Rows));
        Assert.AreSequenceEqual(keys, Keys(Lines(await ExportAsync("jsonl"))));
        site.Db.Folder.Write("walks.csv", await ExportAsync("csv"));
        foreach (string folder in (string[])[site.Db.Folder.Root, await site.Db.ExportAsync()])
        {
            Assert.AreSequenceEqual(keys, Read(folder, "walks").Select(walk => $"{walk["home"]}/{walk["seq"]}/{walk["tag"]}").Order());
        }

        // A batch that is sent twice puts each walk at the same address again.
        string batch = await ExportAsync("fhir-batch");
        R4.Bundle bundle = new FhirJsonDeserializer().Deserialize<R4.Bundle>(batch);
        Assert.AreEqual((R4.Bundle.BundleType.Batch, batch), (bundle.Type, await ExportAsync("fhir-batch")));
        Assert.AreSequenceEqual(keys, bundle.Entry.Select(entry => ((R4.Observation)entry.Resource!).Identifier.Single().Value).Order());
        Assert.HasCount(3, bundle.Entry.DistinctBy(entry => entry.Request!.Url));
        Assert.IsTrue(bundle.Entry.TrueForAll(
            entry => entry.Request!.Method == R4.Bundle.HTTPVerb.PUT && entry.Request.Url == $"Observation/{entry.Resource!.Id}"));

        static string[] Keys(IEnumerable<JsonNode> walks) =>
            [.. walks.Select(walk => $"h001/{walk["seq"]}/{walk["tag"]}").Distinct().Order()];

        static IEnumerable<JsonNode> Lines(string text) =>
            text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!);
    }

    private static string AsCsv(JsonNode row) =>
        string.Join(',', row.AsObject().Select(cell => $"{cell.Value}" switch { "true" => "1", "false" => "0", var other => other }));

    /// <summary>Follows the pages to the last, as the guide says.</summary>
    private static async Task<(List<JsonNode> Rows, string? ReplaceFrom, string Cursor)> FetchAsync(
        RunningService service, string home, string table, string query)
    {
        List<JsonNode> pages = [];
        for (string? next = $"/api/homes/{home}/{table}?{query}"; next is not null; next = (string?)pages[^1]["next"])
        {
            pages.Add(JsonNode.Parse(await service.Client.GetStringAsync(next))!);
        }

        List<JsonNode> rows = [.. pages.SelectMany(page => page[table]!.AsArray()).OfType<JsonNode>()];
        return (rows, (string?)pages[0]["replaceFrom"], (string)pages[0]["cursor"]!);
    }
}
