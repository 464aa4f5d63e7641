using System.Text;
using Gait.Model.Homes;
using Gait.Testing;
using NodaTime;

namespace Gait.Model.Tests.Homes;

[TestClass]
internal sealed class HomeFileTests
{
    public static readonly string FixturePath = Repository.PathOf("tools/tests/Gait.Model.Tests/Fixtures/home-v1.json");
    public static readonly string Fixture = File.ReadAllText(FixturePath);

    [TestMethod]
    public void VersionOneOpens()
    {
        Home home = HomeFile.Load(FixturePath);

        string folder = Path.GetDirectoryName(FixturePath)!;
        Assert.AreEqual(
            ("h001", "America/Los_Angeles", ReceiverModel.W800, true), (home.Name, home.Zone.Id, home.Receiver, home.HomeAssistant));
        Assert.AreEqual(
            ("broker.example.org", 8883, true, "flat-1"), (home.Broker!.Host, home.Broker.Port, home.Broker.Tls, home.Broker.User));
        Assert.AreEqual(Path.GetFullPath("certs/ca.pem", folder), home.Broker.CaFile);
        Assert.AreEqual(new Sensor("kitchen", "C9", "Küche"), home.Sensors[4]);
        Assert.AreEqual(new Sensor("door", "SEC-D9", "entrance", SensorKind.Entrance), home.Sensors[7]);
        Assert.AreSequenceEqual([0, 61, 122.5, 183], home.Line!.PositionsCm);
        Assert.AreSequenceEqual([600, 590, 650], home.Line.Model!.Return.GapsMs);
        Assert.AreEqual((0.8, 1000, 1010), (home.Line.Model.Rho, home.Line.Model.Forward.CMmS, home.Line.Model.Return.CMmS));
        Assert.AreEqual((new LocalTime(22, 0), new LocalTime(7, 30)), home.LedOff);
        Assert.AreEqual(720, home.Paths.Single().LengthCm);
        Assert.AreEqual(new DateInterval(new LocalDate(2026, 3, 2), new LocalDate(2026, 3, 9)), home.ExcludedDates.Single());
    }

    [TestMethod]
    public void SavingLosesNothing()
    {
        using var folder = new TempFolder();
        string path = folder.Write("home.json", Fixture);

        HomeFile.Save(HomeFile.Load(path), path);

        Assert.AreEqual(Fixture, File.ReadAllText(path));
        Assert.HasCount(1, Directory.GetFiles(folder.Root));
    }

    [TestMethod]
    public void AHomeThatWouldNotLoadIsNotSaved()
    {
        using var folder = new TempFolder();
        string path = folder.Write("home.json", Fixture);

        Assert.ThrowsExactly<BadInputException>(() => HomeFile.Save(HomeFile.Load(path) with { Name = "a/b" }, path));

        Assert.AreEqual(Fixture, File.ReadAllText(path));
    }

    [TestMethod]
    public void OnlyTheNameAndSensorsAreRequired()
    {
        Home home = HomeFile.Parse("""{ "home": "h", "sensors": [] }""", "home.json");

        Assert.AreEqual(DateTimeZone.Utc, home.Zone);
        Assert.IsNull(home.Line);
        Assert.IsNull(home.Broker);
    }

    [TestMethod]
    [DataRow("utf-8", true)]
    [DataRow("utf-16", true)]
    [DataRow("utf-16BE", true)]
    [DataRow("utf-8", false)]
    [DataRow("utf-32", true)]
    public void AFileAsPeopleSaveItReadsAsTheCleanOne(string encodingName, bool mark)
    {
        string typed = "// Flat 1\n" + Fixture
            .Replace("\"B11\"", "\" b11\" /* by the lamp */").Replace("SEC-D9", "sec-d9").Replace("183]", "183,]")
            .Replace("\"timezone\": \"America", "\"timeZone\": \"america").ReplaceLineEndings("\r\n");
        Encoding encoding = Encoding.GetEncoding(encodingName);
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("typed.json"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(typed)]);

        Home home = HomeFile.Load(folder.PathOf("typed.json"));

        Assert.AreEqual(HomeFile.ToJson(HomeFile.Load(folder.Write("clean.json", Fixture))), HomeFile.ToJson(home));
    }

    [TestMethod]
    public void ACodePageIsNotGuessed()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("home.json"), Encoding.Latin1.GetBytes(Fixture));

        var error = Assert.ThrowsExactly<BadInputException>(() => HomeFile.Load(folder.PathOf("home.json")));

        Assert.Contains("line 12: a character is not UTF-8", error.Message);
    }

    [TestMethod]
    [DataRow("\"B11\"", "\"b9\"", "sensors[1].address is \"b9\", which is a duplicate: \"line1\"")]
    [DataRow("\"B11\"", "\"Q3\"", "sensors[1].address is \"Q3\"")]
    [DataRow("\"B11\"", "\"B17\"", "sensors[1].address is \"B17\"")]
    [DataRow("\"B11\"", "\"B0\"", "sensors[1].address is \"B0\"")]
    [DataRow("\"id\": \"line2\"", "\"id\": \"line1\"", "sensors[1].id is \"line1\"")]
    [DataRow("\"id\": \"fridge\"", "\"id\": \"a\\u001b[2J\"", "sensors[6].id is \"a\\u001B[2J\"")]
    [DataRow("\"id\": \"fridge\"", "\"id\": \"\\ud800\"", "half of a character")]
    [DataRow("\"id\": \"fridge\"", "\"id\": \"üüüüüüüüüüüüüüüüüüüüü\"", "longer than 40 bytes")]
    [DataRow("61, 122.5", "122.5, 61", "line.positionsCm is [0, 122.5, 61, 183], which is out of order")]
    [DataRow("[0, 61, 122.5, 183]", "[0, 0.61, 1.22, 1.83]", "centimetres")]
    [DataRow("122.5", "122,5", "must list 4 values, not 5")]
    [DataRow("Los_Angeles", "Los_Angelos",
        "timezone is \"America/Los_Angelos\", which is not a known time zone. Did you mean \"America/Los_A")]
    [DataRow("\"timezone\"", "\"timzone\"", "unknown key \"timzone\". Did you mean \"timezone\"?")]
    [DataRow("\"address\": \"C9\"", "\"adress\": \"C9\"", "unknown key \"adress\" in sensors[4]")]
    [DataRow("\"version\": 1", "\"home\": \"h002\"", "\"home\" is given twice")]
    [DataRow("\"h001\",", "\"flat/1\",", "home is \"flat/1\"")]
    [DataRow("\"h001\",", "\"flat#\",", "home is \"flat#\"")]
    [DataRow("\"h001\",", "\"+\",", "home is \"+\"")]
    [DataRow("\"home\": \"h001\",", "", "home is missing")]
    [DataRow("\"h001\",", "“h001”,", "line 4, column 11: not valid JSON. Use straight double quotes")]
    [DataRow("\"version\": 1", "\"version\": 2, \"novelty\": 1", "Update gait")]
    [DataRow("\"version\": 1", "\"receiver\": \"mr26a\"", "an MR26A cannot hear")]
    [DataRow("\"line3\", \"line4\"]", "\"line3\", \"line5\"]", "line.sensors[3] is \"line5\"")]
    [DataRow("\"line3\", \"line4\"]", "\"line3\", \"line3\"]", "in the line twice")]
    [DataRow("\"line3\", \"line4\"]", "\"line3\", \"door\"]", "needs motion sensors")]
    [DataRow("\"cMmS\": 1000", "\"cMmS\": 1.0", "line.model.forward.cMmS is 1.0")]
    [DataRow("0.8", "1e999", "line.model.rho is 1e999")]
    [DataRow("mqtts://", "https://", "broker.url: \"https://broker.example.org:8883\"")]
    [DataRow("mqtts://", "mqtt://", "no use without TLS")]
    [DataRow("07:30", "7.30", "led.offUntil is \"7.30\"")]
    [DataRow("2026-03-09", "2026-03-01", "ends before it starts")]
    public void AMistakeIsNamedByFieldAndValue(string right, string wrong, string expected)
    {
        var error = Assert.ThrowsExactly<BadInputException>(() => HomeFile.Parse(Fixture.Replace(right, wrong), "home.json"));

        Assert.StartsWith("home.json", error.Message);
        Assert.Contains(expected, error.Message);
    }

    [TestMethod]
    [DataRow("mqtts://", "mqtts://me:hunter2@")]
    [DataRow("\"user\": \"flat-1\"", "\"password\": \"hunter2\"")]
    [DataRow("\"user\": \"flat-1\"", "\"password\": hunter2")]
    public void APasswordIsRefusedAndNotRepeated(string right, string wrong)
    {
        var error = Assert.ThrowsExactly<BadInputException>(() => HomeFile.Parse(Fixture.Replace(right, wrong), "home.json"));

        Assert.DoesNotContain("hunter2", error.Message);
    }

    [TestMethod]
    [DataRow("broker.example.org", "mqtts://broker.example.org:8883")]
    [DataRow("MQTT://Broker.example.org/", "mqtt://broker.example.org:1883")]
    [DataRow("127.0.0.1:1883", "mqtts://127.0.0.1:1883")]
    [DataRow("mqtt://[::1]:1884", "mqtt://[::1]:1884")]
    public void ABrokerHasTlsUnlessMqttIsWrittenOut(string typed, string expected) =>
        Assert.AreEqual(expected, BrokerUrl.Format(BrokerUrl.Parse(typed)));
}
