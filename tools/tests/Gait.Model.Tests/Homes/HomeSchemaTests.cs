using System.Text.Json;
using Gait.Model.Homes;
using Gait.Testing;
using Json.Schema;

namespace Gait.Model.Tests.Homes;

[TestClass]
internal sealed class HomeSchemaTests
{
    private static readonly string SchemaText = File.ReadAllText(Repository.PathOf("docs/schemas/home.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [TestMethod]
    [DataRow("\"h001\",", "\"Flat_1.a-b\",", true)]
    [DataRow("\"B11\"", "\"p16\"", true)]
    [DataRow("{ \"offFrom\": \"22:00\", \"offUntil\": \"07:30\" }", "false", true)]
    [DataRow(", \"to\": \"2026-03-09\"", "", true)]
    [DataRow("\"rho\": 0.8,", "", true)]
    [DataRow("1010", "5000", true)]
    [DataRow("1010", "5001", false)]
    [DataRow("550", "49", false)]
    [DataRow("0.8", "0.04", false)]
    [DataRow("\"h001\",", "\"a/b\",", false)]
    [DataRow("\"B11\"", "\"B17\"", false)]
    [DataRow("\"room\": \"Küche\"", "\"rom\": \"Küche\"", false)]
    [DataRow("\"contact\"", "\"switch\"", false)]
    [DataRow(", 183]", "]", false)]
    [DataRow(", \"key\": \"h001.key\"", "", false)]
    [DataRow("mqtts://", "mqtts://me:secret@", false)]
    [DataRow("22:00", "24:30", false)]
    [DataRow("\"homeAssistant\": true", "\"timeServer\": \"ntp.example.org\"", true)]
    [DataRow("\"homeAssistant\": true", "\"timeServer\": \"ntp.example.org:123\"", false)]
    public void TheSchemaAndTheReaderAgree(string from, string to, bool valid)
    {
        string json = HomeFileTests.Fixture.Replace(from, to);
        using JsonDocument document = JsonDocument.Parse(json);

        Assert.AreNotEqual(HomeFileTests.Fixture, json);
        Assert.AreEqual(valid, Schema.Evaluate(document.RootElement).IsValid, "schema");
        Assert.AreEqual(valid, Loads(json), "reader");
    }

    [TestMethod]
    public void TheSchemaOffersTheKeysThatTheReaderTakes()
    {
        using JsonDocument schema = JsonDocument.Parse(SchemaText);
        IEnumerable<string> keys = schema.RootElement.GetProperty("properties").EnumerateObject().Select(key => key.Name);

        var error = Assert.ThrowsExactly<BadInputException>(() => HomeFile.Parse("""{ "zzzzzzzzzzzz": 1 }""", "home.json"));

        Assert.EndsWith($"The keys are {string.Join(", ", keys)}.", error.Message);
    }

    private static bool Loads(string json)
    {
        try
        {
            HomeFile.Parse(json, "home.json");
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
