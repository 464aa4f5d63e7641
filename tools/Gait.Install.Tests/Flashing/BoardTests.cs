using System.Text;
using Gait.Flash.Boards;
using Gait.Formats;
using Gait.Testing;
using GatewayFirmware.Esp32;

namespace Gait.Install.Tests.Flashing;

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
        }
    }

    [TestMethod]
    public void TheFirmwareReadsWhatFlashWrites()
    {
        var read = BoardFile.Parse(Encoding.ASCII.GetString(BoardText.Encode(BoardProfiles.Find("ESP32-S3"))));

        Assert.AreEqual(BoardFile.Name, Path.GetFileName(BoardText.FileName));
        Assert.AreEqual((18, 17, 4, 21), (read.RxPin, read.TxPin, read.LedPin, read.HeartbeatPin));
        Assert.AreEqual(1792 * 1024, read.QuotaBytes);
        Assert.AreEqual(100, read.MaxSensors(hasPsram: true));
    }

    [TestMethod]
    public void Version1FilesOpen()
    {
        var read = BoardFile.Parse(File.ReadAllText(Fixture.PathOf("board-v1.txt")));
        BoardProfile profile = BoardProfiles.Find(Fixture.PathOf("profile-v1.json"));

        Assert.AreEqual((26, 27, 25, 32), (read.RxPin, read.TxPin, read.LedPin, read.HeartbeatPin));
        Assert.AreEqual(196_608, read.QuotaBytes);
        Assert.AreEqual((30, 30), (profile.SensorLimit, read.MaxSensors(hasPsram: false)));
        Assert.IsGreaterThanOrEqualTo(100, read.MaxSensors(hasPsram: true));
        Assert.AreEqual(("ESP32_REV0", 192, new BoardPins(26, 27, 25, 32)), (profile.Target, profile.JournalKiB, profile.Pins));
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
    [DataRow("\"version\": 1", "\"version\": 1, \"firmware\": \"latest\"", "firmware is 'latest'")]
    [DataRow("\"version\": 1", "\"version\": 2", "version is 2")]
    public void ABadProfileIsRefusedByField(string good, string bad, string expected)
    {
        var refusal = Assert.ThrowsExactly<BadInputException>(() => BoardProfiles.Parse(ProfileV1.Replace(good, bad), "mine.json"));

        Assert.StartsWith("mine.json", refusal.Message);
        Assert.Contains(expected, refusal.Message);
    }
}
