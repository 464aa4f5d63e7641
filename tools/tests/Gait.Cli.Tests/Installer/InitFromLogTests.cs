using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class InitFromLogTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string HomePath => _folder.PathOf("home.json");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ThreeCommandsLeadFromALogToAReportAndTheTrueLineIsSuggestedFirst()
    {
        var simulator = new Simulator(SampleHomes.Flat(), Seed: 8);
        string log = _folder.Write("log.txt", string.Join('\n', simulator.Firings(simulator.Live(new Resident(), days: 3))
            .Select(firing => $"{Timestamps.Format(firing.UtcMs)} {firing.Sensor} {(firing.Active ? "ON" : "CLOSE")}")));
        string[] stored = ["--config", HomePath, "--db", _folder.PathOf("gait.db")];

        GaitRun init = (await InitAsync(log)).Expect(0);
        (await GaitRun.OfAsync(["import", log, .. stored])).Expect(0);
        (await GaitRun.OfAsync(["report", .. stored, "--out", _folder.PathOf("report.html")])).Expect(0);

        Assert.MatchesRegex(@"fire:\s+line1, line2, line3, line4: ", init.Out);
        Assert.IsNull(HomeFile.Load(HomePath).Line);
    }

    [TestMethod]
    [DataRow(
        "@ M1 Kitchen Sink ON Control4-Motion|@ D1 Ignore FrontDoor OPEN Control4-Door|@ D2 Kitchen Fridge OPEN Control4-Door|@ T1 Ignore Temp 21 Control4-Temperature",
        "D1  Entrance|D2 Kitchen Contact|M1 Kitchen Motion")]
    [DataRow("@ Hall M1 ON Other|@ Hall M2 ON Other|@ Bedroom M3 ON Sleep", "M1 Hall Motion|M2 Hall Motion|M3 Bedroom Motion")]
    [DataRow("@ BedroomADoor ON|@ I01 ABSENT|@ radar present", "BedroomADoor BedroomA Motion|I01  Contact|radar  Motion")]
    [DataRow(
        "entity_id,state,last_changed|binary_sensor.front_door,on,@|light.hall,on,@|binary_sensor.upstairs_hallway_motion_sensor_occupancy,off,@",
        "binary_sensor.front_door  Entrance|binary_sensor.upstairs_hallway_motion_sensor_occupancy hallway Motion")]
    [DataRow(
        "@ Backdoor Backdoor ON|@ HallPIR HallPIR ON|@ Freezer Freezer ON", "Backdoor  Entrance|Freezer  Contact|HallPIR Hall Motion")]
    [DataRow("@ [core.bus] m1 changed from OFF to ON|@ [core.bus] m2 changed from OFF to ON", "m1  Motion|m2  Motion")]
    [DataRow("time,name,room,state|@,pir,Attic,ON|@,pir,Shed,ON", "pirAttic Attic Motion|pirShed Shed Motion")]
    [DataRow("time,Thing,value|@,north,ON|@,south,ON", "north  Motion|south  Motion")]
    public async Task KindsAndRoomsAreThoseThatTheLogTells(string rows, string expected)
    {
        (await InitAsync(_folder.Write("log", rows.Replace("@", "2026-03-02 08:00:00.5").Replace('|', '\n')))).Expect(0);

        Assert.AreEqual(expected, string.Join('|', HomeFile.Load(HomePath).Sensors.Select(sensor => $"{sensor.Id} {sensor.Room} {sensor.Kind}")));
    }

    [TestMethod]
    public async Task SensorsThatWatchAWholeRoomAreInNoSuggestion()
    {
        string[] route = ["a", "wide", "b", "HallArea", "c", "d"];
        string log = _folder.Write("log", string.Join('\n', Enumerable.Range(0, 4).SelectMany(
            pass => route.Select((id, place) => $"03/04/2026 08:0{pass}:0{(pass % 2 == 0 ? place : 5 - place)}.5 {id} ON"))));

        Assert.Contains("\"wyde\"", (await InitAsync(log, "--area-sensors", "wyde")).Expect(2).Error);
        Assert.Contains("a, b, c, d: 2 passes one way and 2 back", (await InitAsync(log, "--area-sensors", "wide")).Expect(0).Out);
    }

    [TestMethod]
    public async Task TheReadingIsShownAndTheHomeFileKeepsTheChoiceForItsLogsAlone()
    {
        string log = _folder.Write("log", "stamp;kind;no;on\n2026-03-02 08:00:00.5;V;3;1\n2026-03-02 08:00:09.5;V;7;1");
        string walks = _folder.Write("walks.csv", "time,speed_m_s\n2026-03-02 08:00:00,1");
        const string Reading = "Line 2 is the first firing: \"V3\" sees motion on 2 March 2026 at 08:00:00.500 Europe/Berlin";

        Assert.Contains("--columns", (await InitAsync(log)).Expect(2).Error);
        Assert.Contains(Reading, (await InitAsync(log, "--columns", "sensor=kind+no,state=on", "--dry-run")).Expect(0).Out);
        Assert.IsFalse(File.Exists(HomePath));
        (await InitAsync(log, "--columns", "sensor=kind+no,state=on")).Expect(0);
        string[] import = ["import", log, walks, "--config", HomePath, "--db", _folder.PathOf("gait.db")];

        Assert.Contains(Reading, (await GaitRun.OfAsync([.. import, "--dry-run"])).Expect(0).Out);
        Assert.IsFalse(File.Exists(_folder.PathOf("gait.db")));
        Assert.MatchesRegex("(?s)and 2 firing.*added 1 walk", (await GaitRun.OfAsync(import)).Expect(0).Out);
    }

    [TestMethod]
    public async Task UnreadableTimesGetTheBlame()
    {
        GaitRun init = await InitAsync(_folder.Write("log", "time,sensor,state\n2 mars 2026 8h00,M1,ON"));

        Assert.MatchesRegex("no row has a readable time.*--time-format", init.Expect(2).Error);
    }

    [TestMethod]
    public async Task WhatIsNotALogOrLacksItsZoneWritesNothing()
    {
        string walks = _folder.Write("walks.csv", "time,speed_m_s\n2026-03-02 08:00:00,1");

        Assert.Contains("table of walks", (await InitAsync(walks)).Expect(2).Error);
        Assert.Contains("--timezone", (await GaitRun.OfAsync("init", "--from-log", walks, "--home", "h", "--config", HomePath)).Expect(2).Error);
        Assert.IsFalse(File.Exists(HomePath));
    }

    private Task<GaitRun> InitAsync(string log, params string[] more) =>
        GaitRun.OfAsync(["init", "--from-log", log, "--home", "h1", "--timezone", "Europe/Berlin", "--config", HomePath, .. more]);
}
