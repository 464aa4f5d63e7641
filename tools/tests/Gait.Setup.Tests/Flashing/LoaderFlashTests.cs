using System.Text;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Updates;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using Gait.Testing;

namespace Gait.Setup.Tests.Flashing;

[TestClass]
internal sealed class LoaderFlashTests : IDisposable
{
    private const string Journal = @"I:\gg-w1-a7474953-00000001";

    private static readonly string Settings = Encoding.ASCII.GetString(DeviceSettings.Encode(new Home("h001", [])));

    private readonly TempFolder _folder = new();

    private KeyFolder Keys => new(_folder.PathOf("keys"));

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task AReleasedBoardMovesToTheLoaderWithItsJournal()
    {
        FakeNanoff board = Released();
        FlashPlan plan = Plan();

        List<string> progress = await FlashAsync(plan, board);

        Assert.AreEqual(("walks", Settings), (board.Stored[Journal], board.Stored[@"I:\settings.txt"]));
        Assert.EndsWith(".loader.bin", board.Image!.FullPath);
        Assert.StartsWith("GatewayFirmware.Core0.3.0.0", board.Stored[@"I:\gg-u1-flashed.code"]);
        Assert.StartsWith("GatewayFirmware.Esp32", board.Stored[@"I:\gg-u1-flashed.code"][9001..]);
        Assert.Contains("needs=mscorlib 1.17.11.0,GatewayFirmware.Updates 1.0.0.0\nparts=9001,1001\n", board.Stored[@"I:\gg-u1-flashed.head"]);

        string key = board.Stored[@"I:\update.key"];
        Assert.AreEqual(key, Encoding.ASCII.GetString(Keys.Find(plan.Loader!.Key.Board).Encode()));
        IEnumerable<string> exposed = board.Calls.SelectMany(call => call.Files.Values.Select(Encoding.UTF8.GetString).Concat(call.Arguments));
        Assert.DoesNotContain(key[^65..^1], string.Concat([.. progress, .. exposed]));
        if (!OperatingSystem.IsWindows())
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Keys.PathOf(plan.Loader.Key.Board)));
        }
    }

    [TestMethod]
    public async Task FlashingAgainRemovesWhatCameFromAfarAndChangesTheKey()
    {
        FakeNanoff board = Released();
        await FlashAsync(Plan(), board);
        string key = board.Stored[@"I:\update.key"];
        board.Stored[@"I:\gg-u1-b.head"] = board.Stored[@"I:\gg-u1-b.notes"] = board.Stored[@"I:\gg-u1-b.code"] = "later";

        await FlashAsync(Plan(), board);
        Assert.DoesNotContain("later", board.Stored.Values);
        Assert.AreNotEqual(key, board.Stored[@"I:\update.key"]);

        await FlashAsync(Plan() with { Loader = null }, board);
        CollectionAssert.AreEquivalent(new[] { Journal, @"I:\settings.txt" }, board.Stored.Keys.Where(name => name != @"I:\gg-started").ToArray());
    }

    [TestMethod]
    public async Task AKeyThatCannotBeSavedNeverReachesTheBoard()
    {
        FakeNanoff board = Released();
        _folder.Write("keys", "a file in the folder's place");

        var failure = await Assert.ThrowsExactlyAsync<JobFailedException>(() => FlashAsync(Plan(), board));

        Assert.Contains("--keys", failure.Message);
        Assert.DoesNotContain(@"I:\update.key", board.Stored.Keys);
    }

    [TestMethod]
    public async Task ALoaderThatCannotStartTheApplicationIsNoticed()
    {
        var failure = await Assert.ThrowsExactlyAsync<JobFailedException>(() => FlashAsync(Plan(), new FakeNanoff { FailsToStart = true }));

        Assert.Contains("--no-updates", failure.Message);
    }

    [TestMethod]
    public void OnlyABoardWithPsramAndRoomGetsTheLoader()
    {
        BoardProfile small = BoardProfiles.Find("esp32-devkitc");

        Assert.IsNull(BoardProfiles.Find("esp32-wrover").WhyNoUpdates);
        Assert.IsNull(BoardProfiles.Find("esp32-s3").WhyNoUpdates);
        Assert.AreEqual("it has no PSRAM", small.WhyNoUpdates);
        Assert.Contains("no room", (small with { Target = "ESP32_PSRAM_REV0" }).WhyNoUpdates!);
    }

    [TestMethod]
    public void ImagesThatDoNotSuitALoaderAreNamed()
    {
        DeviceImage first = DeviceImage.Open(Fixture.PathOf("image-v1.bin"));
        Assert.Contains("no image that a loader can start", Assert.ThrowsExactly<BadInputException>(first.ForLoader).Message);
        Assert.Contains("is of release 0.1", Assert.ThrowsExactly<BadInputException>((Plan() with { Image = first }).Steps).Message);

        DeviceImage large = SampleRelease.Write(_folder, "0.3.1", coreBytes: 200_000);
        Assert.Contains("a slot has room for", Assert.ThrowsExactly<BadInputException>(large.ForLoader).Message);

        SampleRelease.Write(_folder, "0.3.1", corlib: "1.18.0.0");
        Assert.Contains("other libraries", Assert.ThrowsExactly<BadInputException>(large.OpenLoader).Message);
        File.Delete(LoaderImages.LoaderPathOf(large.FullPath));
        Assert.Contains("beside the image", large.WhyNoLoader()!);
    }

    [TestMethod]
    public void AKeyOutlastsAnEditorAndADamagedOneIsNotQuoted()
    {
        UpdateKey key = UpdateKey.New();
        string text = Encoding.ASCII.GetString(key.Encode());

        Assert.AreEqual(key.MacOf([1]), UpdateKey.Parse($"\r\n{text.Replace("\n", " \r\n").Replace("=", " = ")}", "k").MacOf([1]));
        Assert.DoesNotContain(text[^40..^10], Assert.ThrowsExactly<BadInputException>(() => UpdateKey.Parse(text[..^2], "k")).Message);
    }

    private static FakeNanoff Released() =>
        new() { Firmware = ("ESP32_PSRAM_REV3", "1.17.0.339"), Stored = { [Journal] = "walks", [@"I:\settings.txt"] = Settings } };

    private static async Task<List<string>> FlashAsync(FlashPlan plan, INanoff board)
    {
        var progress = new List<string>();
        await new Flasher(plan, board, progress.Add) { RetryPause = TimeSpan.Zero }.RunAsync(CancellationToken.None);
        return progress;
    }

    private FlashPlan Plan()
    {
        DeviceImage image = SampleRelease.Write(_folder, "0.3.0");
        return new FlashPlan(BoardProfiles.BuiltIn[0], "COM7", image) { Loader = LoaderSetup.Of(image, Keys) };
    }
}
