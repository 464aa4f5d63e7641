using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using Gait.Testing;
using GatewayFirmware.Esp32;

namespace Gait.Setup.Tests.Flashing;

[TestClass]
internal sealed class FlasherTests : IDisposable
{
    private const string WifiPassword = "wïfi \"hunter2\\";
    private const string BrokerPassword = "broker-hunter2";
    private const string Journal = @"I:\gg-w0001";

    private static readonly Home Home = new("h001", []) { Broker = new Broker("broker.example.org", 1883, Tls: false) };

    private static readonly string OldSettings = System.Text.Encoding.ASCII.GetString(DeviceSettings.Encode(Home, "an old password"));

    private readonly TempFolder _folder = new();

    private DeviceImage Image => field ??= SampleRelease.Write(_folder, "0.4.0");

    private FlashPlan Plan => new(BoardProfiles.Find("esp32-wrover"), "COM7", Image)
    {
        Installation = Installation.Of(Home, BoardProfiles.BuiltIn[0], () => new WifiNetwork("Café Zoë", WifiPassword), _ => BrokerPassword),
    };

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ABlankBoardGetsEverything()
    {
        var board = new FakeNanoff();

        await FlashAsync(Plan, board);

        Assert.AreEqual(("ESP32_PSRAM_REV3", "1.17.0.339"), board.Firmware);
        Assert.AreEqual(("Café Zoë", WifiPassword, "AutoConnect"), board.Wifi);
        Assert.AreEqual(
            System.Text.Encoding.UTF8.GetString(DeviceSettings.Encode(Home, BrokerPassword)), board.Stored[@"I:\settings.txt"]);
        Assert.Contains("quotaBytes=1835008\n", board.Stored[@"I:\board.txt"]);
        Assert.IsTrue(board.ImageLoaded);
    }

    [TestMethod]
    public async Task PasswordsAreInNoArgumentFileOrProgressLine()
    {
        var board = new FakeNanoff();

        List<string> progress = await FlashAsync(Plan, board);

        var files = board.Calls.SelectMany(call => call.Files.Values).Select(System.Text.Encoding.UTF8.GetString);
        var arguments = board.Calls.SelectMany(call => call.Arguments);
        Assert.DoesNotContain("hunter2", string.Concat([.. progress, .. files, .. arguments]));
    }

    [TestMethod]
    public async Task AFailureDoesNotQuoteAStepThatHeldAPassword()
    {
        var board = new FakeNanoff
        {
            Interfere = call => call.Secret is null ? null : new NanoffResult(211, $"Error E2003: Bad JSON near {WifiPassword}\n"),
        };

        string message = await FailureAsync(Plan, board);

        Assert.Contains("error 2003", message);
        Assert.DoesNotContain("hunter2", message);
    }

    [TestMethod]
    public async Task AnUpdateKeepsTheJournalAndTheSettings()
    {
        var board = Used("1.16.0.578");

        await FlashAsync(Plan with { Installation = null }, board);

        Assert.AreEqual("1.17.0.339", board.Firmware?.Version);
        Assert.AreEqual("walks", board.Stored[Journal]);
        Assert.AreEqual(OldSettings, board.Stored[@"I:\settings.txt"]);
        Assert.IsTrue(board.ImageLoaded);
    }

    [TestMethod]
    public async Task OnlyAnInstallationReplacesTheCredentialsThatCameFromAfar()
    {
        string[] files = [@"I:\gg-k1-a", @"I:\gg-k1-b", @"I:\gg-t1-2-ca.pem", @"I:\gg-t1-1-client.key"];
        FakeNanoff board = Used("1.17.0.339");
        Array.ForEach(files, file => board.Stored[file] = "from afar");

        await FlashAsync(Plan with { Installation = null }, board);
        Assert.IsTrue(files.All(board.Stored.ContainsKey));
        await FlashAsync(Plan, board);

        Assert.DoesNotContain("from afar", board.Stored.Values);
        Assert.AreEqual("walks", board.Stored[Journal]);
    }

    [TestMethod]
    public async Task AnInstallationIsDoneOnlyWhenItsOwnImageHasStarted()
    {
        var board = new FakeNanoff();
        await FlashAsync(Plan, board);

        // The old program restarts whenever the port is opened, and the new one cannot start.
        board.Interfere = call =>
        {
            board.Restart();
            board.FailsToStart |= call.Arguments.Contains("--deploy");
            return null;
        };

        Assert.Contains("has not started", await FailureAsync(Plan, board));
    }

    [TestMethod]
    [DataRow("Jul 24 2026", NanoffReleases.ForOlderFirmware, NanoffReleases.Pinned)]
    [DataRow("Aug  5 2026", NanoffReleases.Pinned, NanoffReleases.ForOlderFirmware)]
    public async Task FilesAreWrittenOnlyByTheNanoffThatSpeaksTheFirmwaresProtocol(string built, string right, string wrong)
    {
        var board = new FakeNanoff { FirmwareDate = built, ToolVersion = wrong };

        Assert.Contains($"--version {right}", await FailureAsync(Plan, board));
        Assert.DoesNotContain("--filedeployment", board.Calls.SelectMany(call => call.Arguments));
        await FlashAsync(Plan, new FakeNanoff { FirmwareDate = built, ToolVersion = right });
    }

    [TestMethod]
    public async Task AnUpdateIsDoneOnlyWhenTheGatewayHasStartedWithItsSettings()
    {
        var update = new FlashPlan(BoardProfiles.BuiltIn[0], "COM7", Image);
        FakeNanoff board = Used("1.16.0.578");
        await FlashAsync(update, board);

        // The mark of an earlier start must not count, and neither must a second try.
        board.Stored[@"I:\" + BoardFile.StartMark] = "";
        board.Stored.Remove(@"I:\settings.txt");
        Assert.Contains("lost its settings", await FailureAsync(update, board));
        Assert.Contains("lost its settings", await FailureAsync(update, board));
    }

    [TestMethod]
    public void TheFirmwareIsTheProfilesOrElseTheManifests()
    {
        BoardProfile board = BoardProfiles.BuiltIn[0];

        Assert.AreEqual("1.2.3.4", new FlashPlan(board with { Firmware = "1.2.3.4" }, "COM7", Image).Firmware);
        Assert.AreEqual(Image.Manifest.Firmware, new FlashPlan(board with { Firmware = null }, "COM7", Image).Firmware);
        Assert.IsTrue(BoardProfiles.BuiltIn.All(builtIn => builtIn.Firmware is not null));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task OnlyAnEraseRewritesTheRightFirmwareAndLosesTheJournal(bool erase)
    {
        var board = Used("1.17.0.339");

        await FlashAsync(Plan with { Erase = erase }, board);

        Assert.AreEqual(erase, board.Calls.Any(call => call.Arguments.Contains("--update")));
        Assert.AreEqual(!erase, board.Stored.ContainsKey(Journal));
        Assert.IsFalse(board.Stored.ContainsKey(@"I:\client.pem"));
    }

    [TestMethod]
    [DataRow("esp32-wrover", "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 8, "8MB", "--board esp32-s3")]
    [DataRow("esp32-wrover", "ESP32 (ESP32-D0WD-V3 (revision v3.1))", 4, "undetermined", "--board esp32-devkitc")]
    [DataRow("esp32-wrover", "ESP32 (ESP32-D0WDQ6 (revision v1.0))", 8, "undetermined", "--board esp32-devkitc")]
    [DataRow("esp32-s3", "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 8, "2MB", "No built-in profile")]
    [DataRow("esp32-s3", "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 8, "undetermined", "0 MB of PSRAM")]
    [DataRow("esp32-devkitc", "ESP32-C3", 4, "not available", "No built-in profile")]
    public async Task TheWrongBoardIsNotWritten(string profile, string chip, int flashMb, string psram, string cure)
    {
        var board = new FakeNanoff { Chip = chip, FlashMb = flashMb, Psram = psram };

        Assert.Contains(cure, await FailureAsync(Plan with { Board = BoardProfiles.Find(profile) }, board));
        Assert.IsNull(board.Firmware);
    }

    [TestMethod]
    public async Task AnotherNanoffGetsTheCommandThatInstallsThePinnedOne()
    {
        var board = new FakeNanoff { ToolVersion = "3.0.0-preview.1" };

        Assert.Contains(NanoffReleases.InstallCommand(NanoffReleases.Pinned), await FailureAsync(Plan, board));
        Assert.HasCount(1, board.Calls);
    }

    [TestMethod]
    [DataRow("--platform", 6002, "Error E6002: Couldn't access serial device.", "COM7 is in use")]
    [DataRow("--platform", 4000, "Error E4000: Error executing. (Access to the port 'COM7' is denied.)", "COM7 is in use")]
    [DataRow("--platform", 4005, "Error E4005: Failed to open specified COM port.", "--listports")]
    [DataRow("--platform", 4000, "Error E4000: Error executing. (Failed to connect)", "BOOT button")]
    [DataRow("--update", 9005, "E9005", "give one with --firmware")]
    [DataRow("--update", 9007, "E9007", "--firmware-archive")]
    [DataRow("--filedeployment", 0, "Error deploying content file board.txt to I:\\board.txt", "did not store it")]
    [DataRow("--deploy", 0, "Deploying managed application...OK", "has not loaded mscorlib, GatewayFirmware.Core")]
    [DataRow("--update", 0, "", "did not answer on COM7")]
    public async Task AFailureGetsItsCure(string flag, int code, string output, string cure)
    {
        var failure = new NanoffResult(code & 0xFF, output + "\n");
        var board = new FakeNanoff { Interfere = call => call.Arguments.Contains(flag) ? failure : null };

        Assert.Contains(cure, await FailureAsync(Plan, board));
    }

    [TestMethod]
    public async Task FirmwareThatDidNotChangeIsNoticed()
    {
        var board = new FakeNanoff
        {
            Firmware = ("ESP32_PSRAM_REV3", "1.16.0.578"),
            Interfere = call => call.Arguments.Contains("--update") ? new NanoffResult(0, "") : null,
        };

        Assert.Contains("runs ESP32_PSRAM_REV3 1.16.0.578", await FailureAsync(Plan, board));
    }

    [TestMethod]
    public async Task OtherNativeCodeStopsItBeforeTheImage()
    {
        var board = new FakeNanoff { CorlibChecksum = "0x445C7AF9" };

        string message = await FailureAsync(Plan, board);

        Assert.Contains("mscorlib needs 100.5.0.24 (0x1549C856), and the firmware has 100.5.0.24 (0x445C7AF9)", message);
        Assert.IsFalse(board.ImageLoaded);
    }

    [TestMethod]
    public async Task ABoardThatIsSlowToStartIsWaitedFor()
    {
        int silences = 3;
        var board = new FakeNanoff();
        board.Interfere = call => board.Firmware is not null && silences-- > 0 ? new NanoffResult(209, "Error E2001\n") : null;

        await FlashAsync(Plan, board);

        Assert.IsTrue(board.ImageLoaded);
    }

    [TestMethod]
    [DataRow("", "long enough")]
    [DataRow("a name of exactly thirty-two b's", "long enough")]
    [DataRow("home", "short")]
    [DataRow("home", "from a file\r")]
    public void ANetworkThatTheBoardCannotStoreIsRefused(string ssid, string password)
    {
        string message = Assert.ThrowsExactly<BadInputException>(() => new WifiNetwork(ssid, password)).Message;

        Assert.DoesNotContain(password, message);
    }

    private static FakeNanoff Used(string firmware) => new()
    {
        Firmware = ("ESP32_PSRAM_REV3", firmware),
        Stored = { [Journal] = "walks", [@"I:\settings.txt"] = OldSettings, [@"I:\client.pem"] = "old" },
    };

    private static async Task<List<string>> FlashAsync(FlashPlan plan, FakeNanoff board)
    {
        var progress = new List<string>();
        await new Flasher(plan, board, progress.Add) { RetryPause = TimeSpan.Zero }.RunAsync(CancellationToken.None);
        return progress;
    }

    private static async Task<string> FailureAsync(FlashPlan plan, FakeNanoff board) =>
        (await Assert.ThrowsExactlyAsync<JobFailedException>(() => FlashAsync(plan, board))).Message;
}
