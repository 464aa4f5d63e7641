using System.Text;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Nanoff;
using Gait.Testing;
using GatewayFirmware.Esp32;

namespace Gait.Setup.Tests.Flashing;

[TestClass]
internal sealed class BoardTests
{
    private static string ProfileV1 => File.ReadAllText(Fixture.PathOf("profile-v1.json"));

    [TestMethod]
    public void EachProfileAgreesWithItsDiagramAndOneIsRecommended()
    {
        Assert.HasCount(3, BoardProfiles.BuiltIn);
        Assert.AreSame(BoardProfiles.BuiltIn[0], BoardProfiles.BuiltIn.Single(board => board.Recommended));
        foreach (BoardProfile board in BoardProfiles.BuiltIn)
        {
            string diagram = File.ReadAllText(Repository.PathOf($"boards/{board.Name}/wiring.svg"));
            Assert.Contains($">receive, GPIO{board.Pins.Rx}<", diagram);
            Assert.Contains($">LED, GPIO{board.Pins.Led}<", diagram);
            Assert.Contains($">heartbeat, GPIO{board.Pins.Heartbeat}<", diagram);

            string wired = File.ReadAllText(Repository.PathOf($"boards/{board.Name}/wired.svg"));
            Assert.IsTrue(board.FreePins.Take(4).Index().All(pin => wired.Contains($">line{pin.Index + 1}, GPIO{pin.Item}<")), board.Name);
            Assert.Contains($"GPIO {string.Join(", ", board.FreePins.Skip(4))}.", wired);
            Assert.Contains(
                $"| `{board.Name}` | {string.Join(", ", board.FreePins)} |", File.ReadAllText(Repository.PathOf("docs/boards.md")));
        }
    }

    [TestMethod]
    public void TheFirmwareReadsWhatFlashWrites()
    {
        var read = BoardFile.Parse(Encoding.ASCII.GetString(BoardText.Encode(BoardProfiles.Find("ESP32-S3"))));

        Assert.AreEqual(BoardFile.Name, Path.GetFileName(BoardText.FileName));
        Assert.AreEqual((18, 17, 4, 21), (read.RxPin, read.TxPin, read.LedPin, read.HeartbeatPin));
        Assert.AreEqual(1792 * 1024, read.QuotaBytes);
        Assert.AreEqual("1 2 5 6 7 8 9 10 11 12 13 14 15 16", string.Join(' ', Enumerable.Range(-1, 70).Where(read.CanSpare)));
        Assert.AreEqual(100, read.MaxSensors(hasPsram: true));
    }

    [TestMethod]
    public void Version1FilesOpen()
    {
        var read = BoardFile.Parse(File.ReadAllText(Fixture.PathOf("board-v1.txt")));
        BoardProfile profile = BoardProfiles.Find(Fixture.PathOf("profile-v1.json"));

        Assert.AreEqual((26, 27, 25, 32), (read.RxPin, read.TxPin, read.LedPin, read.HeartbeatPin));
        Assert.AreEqual(196_608, read.QuotaBytes);
        Assert.IsFalse(Enumerable.Range(-1, 70).Any(read.CanSpare));
        Assert.AreEqual((20, 20), (profile.SensorLimit, read.MaxSensors(hasPsram: false)));
        Assert.IsGreaterThanOrEqualTo(100, read.MaxSensors(hasPsram: true));
        Assert.AreEqual(("ESP32_REV0", 192, new BoardPins(26, 27, 25, 32)), (profile.Target, profile.JournalKiB, profile.Pins));
    }

    [TestMethod]
    public void TheBuiltInProfilesAndTheDocsExampleUseNoForbiddenPin()
    {
        string example = File.ReadAllText(Repository.PathOf("docs/boards.md")).Split("```json")[1].Split("```")[0];
        foreach (BoardProfile board in BoardProfiles.BuiltIn.Append(BoardProfiles.Parse(example, "boards.md")))
        {
            PinPlan.RequireUsable(board);
            Assert.IsEmpty(PinPlan.Warnings(board));
        }
    }

    [TestMethod]
    public void AStoredProfileWithForbiddenPinsOpensAndGivesThemToNoSensor()
    {
        string stored = ProfileV1.Replace("ESP32_REV0", "ESP32_PSRAM_REV0").Replace("[4, ", "[1, 4, 6, 12, 24, 34, 39, 40, ");
        BoardProfile board = BoardProfiles.Parse(stored, "mine.json");
        var home = new Home("h001", [new Sensor("bath") { Pin = 16 }]);

        Assert.EndsWith("freePins=4 13 18 19 21 22 23 33\n", Encoding.ASCII.GetString(BoardText.Encode(board)));
        Assert.Contains("GPIO 16, 17", string.Concat(PinPlan.Warnings(board)));
        Assert.Contains("PSRAM", Assert.ThrowsExactly<BadInputException>(() => PinPlan.Require(board, home)).Message);
    }

    [TestMethod]
    [DataRow("esp32-wrover", 34, 2, null)]
    [DataRow("esp32-wrover", 26, 34, "pins.led is GPIO34")]
    [DataRow("esp32-wrover", 2, 25, "pins.rx is GPIO2")]
    [DataRow("esp32-wrover", 16, 25, "PSRAM")]
    [DataRow("esp32-devkitc", 16, 25, null)]
    [DataRow("esp32-s3", 35, 4, "PSRAM")]
    [DataRow("esp32-s3", 18, 19, "USB")]
    public void TheBoardsOwnPinsMustSuitTheirJobs(string profile, int rx, int led, string? expected)
    {
        BoardProfile board = BoardProfiles.Find(profile);

        Exception? refusal = null;
        try
        {
            PinPlan.RequireUsable(board with { Pins = board.Pins with { Rx = rx, Led = led } });
        }
        catch (BadInputException e)
        {
            refusal = e;
        }

        Assert.Contains(expected ?? "accepted", refusal?.Message ?? "accepted");
    }

    [TestMethod]
    [DataRow(20, 8192, null)]
    [DataRow(40, 1000, "bytes of settings")]
    [DataRow(20, 8193, "bytes of certificates")]
    public void OnlyTheSmallestHeapLimitsTheIdsAndTheCertificates(int idBytes, int pemBytes, string? expected)
    {
        var home = new Home("h001", [.. Enumerable.Range(0, 20).Select(i => new Sensor($"{i}".PadRight(idBytes, 'x')))]);
        BoardStoredFile[] files = [new("ca.pem", new byte[pemBytes - 500]), new("client.pem", new byte[500])];
        BoardProfile small = BoardProfiles.Find("esp32-devkitc");

        BoardMemory.Require(BoardProfiles.Find("esp32-wrover"), home, files);
        BoardMemory.Require(small with { MaxSensors = 50 }, home, files);
        if (expected is null)
        {
            BoardMemory.Require(small, home, files);
            return;
        }

        Assert.Contains(expected, Assert.ThrowsExactly<BadInputException>(() => BoardMemory.Require(small, home, files)).Message);
    }

    [TestMethod]
    [DataRow(null, "is missing")]
    [DataRow("version=2\n", "later release")]
    [DataRow("version=1\nrx=26\ntx=", "no number for tx")]
    public void TheFirmwareGuessesNoPins(string? text, string expected) =>
        Assert.Contains(expected, Assert.ThrowsExactly<ArgumentException>(() => BoardFile.Parse(text)).Message);

    [TestMethod]
    [DataRow("\"rx\": 26", "\"rx\": 6", "pins.rx is 6")]
    [DataRow("\"led\": 25", "\"led\": 32", "another of the pins")]
    [DataRow("\"journalKiB\": 192", "\"journalKiB\": 256", "journalKiB is 256")]
    [DataRow("\"storageKiB\": 256", "\"storageKiB\": 2048", "storageKiB is 2048")]
    [DataRow("\"journalKiB\"", "\"jornalKiB\"", "jornalKiB")]
    [DataRow("\"ESP32_REV0\"", "\"--masserase\"", "target is")]
    [DataRow("\"ESP32_REV0\"", "null", "target")]
    [DataRow("\"version\": 1", "\"version\": 1, \"maxSensors\": 0", "maxSensors is 0")]
    [DataRow("\"version\": 1", "\"version\": 1, \"firmware\": \"latest\"", "firmware is")]
    [DataRow("\"version\": 1", "\"version\": 2", "version is 2")]
    public void ABadProfileIsRefusedByField(string good, string bad, string expected)
    {
        var refusal = Assert.ThrowsExactly<BadInputException>(() => BoardProfiles.Parse(ProfileV1.Replace(good, bad), "mine.json"));

        Assert.StartsWith("mine.json", refusal.Message);
        Assert.Contains(expected, refusal.Message);
    }
}
