using System.Text;
using Gait.Gateway.Replaying;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Testing;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;

namespace Gait.Firmware.Tests;

/// <summary>
/// Opens a flash as release 0.1 left it: installed and remote settings, learned spacing, three acknowledged walks, and three
/// that wait, of which one is dated, one can never be, and one has an anchor. The fixture must never be regenerated.
/// </summary>
[TestClass]
internal sealed class StoredFormatTests
{
    private static readonly string Version1 = Repository.PathOf("tools/tests/Gait.Firmware.Tests/Fixtures/flash-v1");

    private readonly List<PublishedMessage> _published = [];

    [TestMethod]
    public void Version1DeliversItsBacklog()
    {
        Open();

        CollectionAssert.AreEqual(
            new[]
            {
                """{"epoch":"a7474953","seq":4,"t":1772439643000,"dir":-1,"v":867,"at":[2110,1420,700,0],"flags":16,"tag":"0badecc5"}""",
                """{"epoch":"a7474953","seq":5,"t":null,"dir":1,"v":1019,"at":[0,760,null,1830],"flags":24,"tag":"144a3df7"}""",
                """{"epoch":"a7474953","seq":6,"t":1772439803000,"dir":1,"v":490,"at":[0,1520,2740,3660],"flags":16,"tag":"1e996838"}""",
            },
            On("walk").Select(Encoding.UTF8.GetString).ToArray());
        Assert.AreEqual(
            "line4 True, line3 True, line2 True, line1 True, door False",
            string.Join(", ", Payloads.Events(On("events").First()).Events.Select(item => $"{item.Sensor} {item.Active}")));
    }

    [TestMethod]
    public void Version1KeepsItsAcknowledgedWalksAndItsSpentCommands()
    {
        EmulatedBoard board = Open();
        _published.Clear();

        Send(board, """{"id":1772438400000,"cmd":"reboot"}""");
        Send(board, """{"id":1772438400001,"cmd":"resend","stream":"walk","epoch":"a7474953","from":1,"to":3}""");

        Assert.Contains("\"repeat\":true", Encoding.UTF8.GetString(On("reply").First()));
        CollectionAssert.AreEqual(new[] { 975, 978, 980 }, On("walk").Select(walk => Payloads.Walk(walk).SpeedMmS).ToArray());
    }

    [TestMethod]
    public void Version1GoesOnWithItsRemoteSettingsItsSeqAndItsLearnedSpacing()
    {
        EmulatedBoard board = Open();
        board.Fire(20_000, 1);
        board.Fire(20_610, 2);
        board.Fire(21_070, 3);

        Walk walk = Payloads.Walk(On("walk").Last());
        Assert.AreEqual((7L, WalkFlag.NotCalibrated), (walk.Seq, walk.Flags));
        Assert.IsInRange(1030, 1080, walk.SpeedMmS, "The tape measure alone would give 1125.");
        Assert.AreEqual(("broker.example.org", "home-1", "example"), (board.Link.LastRequest!.Host, board.Link.LastRequest.User, board.Link.LastRequest.Password));
    }

    [TestMethod]
    public void Version1sInstalledSettingsAreReadWhole()
    {
        GatewaySettings settings = SettingsParser.Parse(File.ReadAllBytes(Path.Combine(Version1, "settings.txt")), out _)!;

        Assert.AreEqual(("h001", 8883, true, 11, 750, true), (settings.Home, settings.Port, settings.Tls, settings.Sensors.Length, settings.RhoMilli, settings.HomeAssistant));
        CollectionAssert.AreEqual(new[] { 640, 550, 640, 1000 }, settings.ForwardModel);
        CollectionAssert.AreEqual(new[] { 600, 590, 650, 1010 }, settings.ReturnModel);
        CollectionAssert.AreEqual(new[] { 1320, 420 }, settings.LedOffMinutes);
    }

    private static void Send(EmulatedBoard board, string command)
    {
        board.Link.Deliver(new InboundMessage("gait/v1/h001/command", Encoding.UTF8.GetBytes(command)));
        board.Step();
        board.RunFor(1000);
    }

    private EmulatedBoard Open()
    {
        var board = new EmulatedBoard([], new CallbackSubscriber(_published.Add));
        foreach (string file in Directory.GetFiles(Version1))
        {
            board.Flash.Install(Path.GetFileName(file), File.ReadAllBytes(file));
        }

        board.Clock.UtcMs = Scripts.StartUtcMs + TimeSpan.MillisecondsPerDay;
        board.Start();
        board.RunFor(15_000);
        return board;
    }

    private IEnumerable<byte[]> On(string name) =>
        _published.Where(message => message.Topic == $"gait/v1/h001/{name}").Select(message => message.Payload);
}
