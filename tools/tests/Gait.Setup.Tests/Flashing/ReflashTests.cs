using System.Text;
using Gait.Model.Homes;
using Gait.Model.Updates;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using Gait.Testing;

namespace Gait.Setup.Tests.Flashing;

/// <summary>Flashing a board that has been in use, whose firmware cannot overwrite a file.</summary>
[TestClass]
internal sealed class ReflashTests : IDisposable
{
    private const string Journal = @"I:\gg-w1-a7474953-00000001";
    private const string Key = @"I:\update.key";
    private const string Head = @"I:\gg-u1-flashed.head";

    private static readonly string[] SettingsFromAfar = [@"I:\gg-c1-a", @"I:\gg-c1-b", @"I:\gg-k1-a", @"I:\gg-t1-2-ca.pem"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("esp32-wrover", true, true, true)]
    [DataRow("esp32-wrover", true, true, false)]
    [DataRow("esp32-wrover", false, true, false)]
    [DataRow("esp32-wrover", true, false, true)]
    [DataRow("esp32-devkitc", false, false, true)]
    [DataRow("esp32-devkitc", false, false, false)]
    public async Task AfterACutAtAnyWriteTheSameCommandLeavesWhatABlankBoardWouldGet(
        string profile, bool hadLoader, bool loader, bool installs)
    {
        FlashPlan first = Plan(profile, "0.3.0", hadLoader, "a long first password", caBytes: 2500) with { Firmware = "1.17.0.334" };
        FlashPlan next = Plan(profile, "0.4.0", loader, "short", caBytes: 1500);
        var blank = new FakeNanoff();
        await FlashAsync(installs ? next : next with { Installation = first.Installation }, blank);
        next = installs ? next : next with { Installation = null };
        string[] kept = installs ? [Journal] : [Journal, .. SettingsFromAfar];
        Array.ForEach(kept, name => blank.Stored[name] = "in use");

        int cuts = 0;
        for (bool wasCut = true; wasCut; cuts++)
        {
            var board = new FakeNanoff();
            await FlashAsync(first, board);
            string[] slot = hadLoader ? [@"I:\gg-u1-a.head", @"I:\gg-u1-a.code"] : [];
            Array.ForEach([Journal, .. SettingsFromAfar, .. slot], name => board.Stored[name] = "in use");
            board.WritesLeft = cuts;
            try
            {
                await FlashAsync(next, board);
                wasCut = false;
            }
            catch (OperationCanceledException)
            {
                board.WritesLeft = int.MaxValue;
                board.Restart();
                await FlashAsync(next, board);
            }

            CollectionAssert.AreEquivalent(blank.Stored.ToList(), board.Stored.ToList(), $"cut after {cuts} writes");
            Assert.AreEqual((blank.Firmware, blank.Image?.FullPath), (board.Firmware, board.Image?.FullPath));
        }

        Assert.IsGreaterThan(4, cuts);
    }

    [TestMethod]
    public async Task AnApplicationThatCannotBeStoredLeavesTheSlotsAndTheirKey()
    {
        var board = new FakeNanoff();
        await FlashAsync(Plan("esp32-wrover", "0.3.0", loader: true, "password", caBytes: 500), board);
        board.Stored[@"I:\gg-u1-a.head"] = "in use";
        (string key, string head) = (board.Stored[Key], board.Stored[Head]);
        board.Interfere = call => call.Files.ContainsKey("gg-u1-flashed.code") ? new NanoffResult(0, "Error deploying content file") : null;

        await Assert.ThrowsExactlyAsync<Model.JobFailedException>(
            () => FlashAsync(Plan("esp32-wrover", "0.4.0", loader: true, "password", caBytes: 500), board));

        Assert.AreEqual(("in use", key, head), (board.Stored[@"I:\gg-u1-a.head"], board.Stored[Key], board.Stored[Head]));
    }

    [TestMethod]
    [DataRow(100, true)]
    [DataRow(1025, false)]
    public async Task TheModelCannotOverwrite(int bytes, bool seemsToSucceed)
    {
        var board = new FakeNanoff { Firmware = ("ESP32_REV0", "1.17.0.339"), Stored = { [@"I:\a"] = new string('o', 2000) } };
        var withoutDeletion = new NanoffCall("--filedeployment", "files.json")
        {
            Files = new Dictionary<string, byte[]>
            {
                ["a"] = new byte[bytes],
                ["files.json"] = """{"Files":[{"DestinationFilePath":"I:\\a","SourceFilePath":"a"}]}"""u8.ToArray(),
            },
        };

        Assert.AreEqual(seemsToSucceed, (await board.RunAsync(withoutDeletion, default)).Succeeded);
        Assert.AreEqual(2000, board.Stored[@"I:\a"].Length);
    }

    private static Task FlashAsync(FlashPlan plan, FakeNanoff board)
    {
        // Each real run draws a key of its own. These runs share one, so that their boards can be compared.
        if (plan.Loader?.Keys.PathOf(plan.Loader.Key.Board) is { } saved && File.Exists(saved))
        {
            File.Delete(saved);
        }

        return new Flasher(plan, board, _ => { }) { RetryPause = TimeSpan.Zero }.RunAsync(CancellationToken.None);
    }

    private FlashPlan Plan(string profile, string version, bool loader, string password, int caBytes)
    {
        DeviceImage image = SampleRelease.Write(_folder, version);
        var home = new Home("h001", []) { Broker = new Broker("broker.example.org", 8883, Tls: true) };
        BoardStoredFile[] certificates = [new("ca.pem", Encoding.ASCII.GetBytes(new string(version[2], caBytes)))];
        return new FlashPlan(BoardProfiles.Find(profile), "COM7", image)
        {
            Loader = loader ? LoaderSetup.Of(image, new KeyFolder(_folder.PathOf("keys"))) : null,
            Installation = new Installation(home.Name, new WifiNetwork("Home", ""), certificates, DeviceSettings.Encode(home, password)),
        };
    }
}
