using Gait.Setup.Tests.Flashing;
using Gait.Testing;

namespace Gait.Cli.Tests.Flashing;

[TestClass]
internal sealed class FlashCommandTests
{
    private const string Broker = """ "broker": { "url": "mqtt://broker.example.org" }, """;

    private static readonly Dictionary<string, string> Passwords = new()
    {
        ["GAIT_WIFI_PASSWORD"] = "wifi-hunter2",
        ["GAIT_BROKER_PASSWORD"] = "broker-hunter2",
    };

    [TestMethod]
    public async Task ADryRunPrintsTheStepsAndNoPassword()
    {
        using var folder = new TempFolder();

        GaitRun run = await GaitRun.OfAsync(
            ["flash", "--config", Home(folder), "--board", "esp32-devkitc", "--port", "COM3", "--ssid", "[red]Home", "--dry-run"],
            input: null,
            Passwords);

        Assert.Contains("nanoff --update --target ESP32_REV0 --fwversion 1.", run.Expect(0).Out);
        Assert.Contains("nanoff --nanodevice --deploy --image", run.Out);
        Assert.Contains("'[red]Home'", run.Out);
        Assert.DoesNotContain("--masserase", run.Out);
        Assert.DoesNotContain("hunter2", run.Out + run.Error);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = "A shell script stands in for nanoff.")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public async Task PromptsAloneFlashABoard()
    {
        using var folder = new TempFolder();
        string nanoff = folder.Write("nanoff", $"""
            #!/bin/sh
            cat >> '{folder.PathOf("received")}'
            printf 'nanoff 2.5.162\nConnected to:\nESP32\nFlash size 8MB\n  Target: ESP32_PSRAM_REV3\n  CLR Version: 1.17.0.339\n'
            printf '  mscorlib, 1.17.11.0\n  GatewayFirmware.Esp32, 0.4.0.0\n  GatewayFirmware.Core, 0.4.0.0\n'
            printf '  GatewayFirmware.Updates, 1.0.0.0\nDeleting file gg-started...OK\n  mscorlib v100.5.0.24, checksum 0x1549C856\n'
            """);
        File.SetUnixFileMode(nanoff, UnixFileMode.UserRead | UnixFileMode.UserExecute);

        GaitRun run = await GaitRun.OfAsync(
            ["flash", "--image", Image(folder), "--no-updates", "--nanoff", nanoff],
            $"{Home(folder)}\n\nCOM3\nHome\nwifi-hunter2\nbroker-hunter2\n");

        Assert.Contains("has started", run.Expect(0).Out);
        Assert.Contains("[14/14]", run.Error);
        Assert.DoesNotContain("hunter2", run.Out + run.Error);
        Assert.MatchesRegex("(?s)wifi-hunter2.*broker-hunter2", await File.ReadAllTextAsync(folder.PathOf("received")));
    }

    [TestMethod]
    [DataRow("esp32-devkitc", 20, 0)]
    [DataRow("esp32-devkitc", 21, 2)]
    [DataRow("esp32-wrover", 31, 0)]
    public async Task AHomeMustFitTheBoardsMemory(string board, int sensors, int exitCode)
    {
        using var folder = new TempFolder();
        string list = string.Join(',', Enumerable.Range(0, sensors).Select(i => $$"""{ "id": "s{{i}}" }"""));
        string home = folder.Write("home.json", $$"""{ "home": "h001", {{Broker}} "sensors": [{{list}}] }""");

        GaitRun run = await GaitRun.OfAsync(
            "flash", "--config", home, "--board", board, "--image", Image(folder), "--no-updates", "--dry-run");

        Assert.AreEqual(exitCode == 2, run.Expect(exitCode).Error.Contains("has memory for 20", StringComparison.Ordinal));
    }

    [TestMethod]
    [DataRow("flash --dry-run", 0)]
    [DataRow("check --timeout 5", 1)]
    public async Task AnAuthorityNearItsExpiryIsNamed(string command, int exitCode)
    {
        using var folder = new TempFolder();
        using var authority = new TestAuthority(folder.PathOf(""));
        string host = exitCode == 0 ? "broker.example.org" : $"127.0.0.1:{FreePort.Next()}";
        string home = Home(folder, $$""" "broker": { "url": "mqtts://{{host}}", "ca": "ca.crt" }, """);

        GaitRun run = await GaitRun.OfAsync([.. command.Split(' '), "--config", home], input: null, Passwords);

        Assert.MatchesRegex("broker.ca: 'ca' in .* expires on 2", run.Expect(exitCode).Error);
    }

    [TestMethod]
    public async Task AMissingNanoffGetsTheCommandThatInstallsIt()
    {
        using var folder = new TempFolder();

        GaitRun run = await GaitRun.OfAsync(
            "flash", "--update", "--port", "COM3", "--image", Image(folder), "--no-updates", "--nanoff", folder.PathOf("absent"));

        Assert.Contains("--global nanoff --version 2.5.162", run.Expect(1).Error);
    }

    [TestMethod]
    [DataRow(Broker, "--ssid Home", "--port is missing")]
    [DataRow(Broker, "--port COM3", "--ssid is missing")]
    [DataRow(Broker, "--port COM3 --ssid Home", "Set GAIT_WIFI_PASSWORD, or give --open-network")]
    [DataRow(Broker, "--port COM3 --ssid Home --open-network", "Set GAIT_BROKER_PASSWORD, or give --no-broker-password")]
    [DataRow(Broker, "--board esp8266", "no board 'esp8266'")]
    [DataRow(Broker, "--update", "--config cannot go with it")]
    [DataRow(Broker, "--dry-run --firmware latest", "'latest' is not a firmware version")]
    [DataRow("", "--dry-run", "has no broker")]
    [DataRow(""" "broker": { "url": "mqtts://broker.example.org" }, """, "--dry-run", "broker.ca is missing")]
    [DataRow(""" "broker": { "url": "mqtt://localhost" }, """, "--dry-run", "network address")]
    public async Task BadInputNamesTheCure(string broker, string flags, string expected)
    {
        using var folder = new TempFolder();

        GaitRun run = await GaitRun.OfAsync(
            ["flash", "--config", Home(folder, broker), "--image", Image(folder), "--no-updates", .. flags.Split(' ')]);

        Assert.Contains(expected, run.Expect(2).Error);
    }

    private static string Image(TempFolder folder) => SampleRelease.Write(folder, "0.4.0").FullPath;

    private static string Home(TempFolder folder, string broker = Broker) =>
        folder.Write("home.json", $$"""{ "home": "h001", {{broker}} "sensors": [{ "id": "hall", "address": "B9" }] }""");
}
