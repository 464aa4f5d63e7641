using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Gait.Benchmarks.Firmware.Experiments;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Testing;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using Json.Schema;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed partial class PayloadSchemaTests
{
    private static readonly string[] Published = ["events", "health", "radio", "reply", "status", "walk"];

    private static readonly Dictionary<string, JsonSchema> Schemas = Published.Append("command")
        .ToDictionary(name => name, name => JsonSchema.FromText(File.ReadAllText(Repository.PathOf($"docs/schemas/{name}.schema.json"))));

    [TestMethod]
    public void EveryMessageOfATroubledDayFitsItsSchema()
    {
        List<PublishedMessage> published = [];
        EmulatedBoard board = BusyHome.Board(new CallbackSubscriber(published.Add));
        board.Clock.UtcMs = 0;
        board.Start();
        BusyHome.Feed(board, BusyHome.Reads(0.1));
        board.Clock.UtcMs = Scripts.StartUtcMs + board.Clock.NowMs;
        board.Start();
        board.RunFor(20_000);
        foreach (string command in (string[])["""{"id":1,"cmd":"listen","seconds":3600}""", """{"id":1,"cmd":"health"}""", "?"])
        {
            board.Link.Deliver(new InboundMessage("gait/v1/h001/command", Encoding.UTF8.GetBytes(command)));
        }

        BusyHome.Feed(board, BusyHome.Reads(0.5).Where(read => read.UtcMs > board.Clock.UtcMs));

        published.Add(new PublishedMessage("gait/v1/h001/status", Encoding.UTF8.GetBytes(LinkRequest.WillPayload)));
        CollectionAssert.AreEqual(Published, published.Select(NameOf).Distinct().Order().ToArray());
        foreach (PublishedMessage message in published)
        {
            string json = Encoding.UTF8.GetString(message.Payload);
            Assert.IsTrue(Fits(NameOf(message), json), json);
            Assert.IsTrue(NameOf(message) != "walk" || message.Payload.Length <= 128, json);
        }
    }

    [TestMethod]
    public void TheLargestHomesMessagesFitTheirBufferAndTheirSchemas()
    {
        var home = new Home("h001", [.. Enumerable.Range(0, 100).Select(i => new Sensor($"\"{i:D2}\\küche---".PadRight(13, '-'), $"SEC-{i:X2}"))]);
        List<PublishedMessage> published = [];
        var board = new EmulatedBoard(DeviceSettings.Encode(home), new CallbackSubscriber(published.Add));
        board.Clock.UtcMs = Scripts.StartUtcMs;
        board.Start();
        for (int id = 0; id < 100; id++)
        {
            board.Receive(id * 200, [(byte)id, (byte)(id ^ 0x0F), 0x05, 0xFA]);
        }

        board.RunFor(120_000);
        board.Clock.MonotonicUs += 10L * 365 * 86_400 * 1_000_000;
        board.RunFor(1000);

        Assert.IsTrue(published.TrueForAll(message => Fits(NameOf(message), Encoding.UTF8.GetString(message.Payload))));
        Assert.Contains(message => NameOf(message) == "events" && Encoding.UTF8.GetString(message.Payload).Contains("\\\"99\\\\küche"), published);
    }

    [TestMethod]
    public void TheExamplesInTheDocsFitAndWrongMessagesDoNot()
    {
        MatchCollection examples = Example().Matches(File.ReadAllText(Repository.PathOf("docs/mqtt.md")));

        Assert.HasCount(6, examples);
        foreach (Match example in examples)
        {
            Assert.IsTrue(Fits(example.Groups["topic"].Value, example.Groups["json"].Value), example.Value);
            Assert.IsFalse(Fits(example.Groups["topic"].Value, "{}"));
        }

        Assert.IsFalse(Fits("walk", """{"epoch":"9f3a01c2","seq":1,"t":0,"dir":1,"v":1023,"at":[0,610,1200,1790],"flags":16}"""));
        Assert.IsFalse(Fits("walk", """{"epoch":"9f3a01c2","seq":1,"t":null,"dir":1,"v":1023,"at":[0,null,null,1790],"flags":16}"""));
    }

    private static string NameOf(PublishedMessage message) => message.Topic["gait/v1/h001/".Length..];

    private static bool Fits(string name, string json)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        return Schemas[name].Evaluate(document.RootElement).IsValid;
    }

    [GeneratedRegex(@"^## (?<topic>\w+)\n[^#]*?```json\n(?<json>[^`]*)```", RegexOptions.Multiline)]
    private static partial Regex Example();
}
