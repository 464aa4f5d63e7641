using Gait.Analysis;
using Gait.Analysis.Study;
using Gait.Benchmarks.Backend.Experiments;
using Gait.Data.Tests.Support;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Server.Tests.Serving;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using static Gait.Server.Tests.Study.StudyFiles;

namespace Gait.Server.Tests.Study;

[TestClass]
internal sealed class RoomMeasuresTests
{
    [TestMethod]
    public void HoursOutAreRightWithinHalfAnHourOnEveryDay()
    {
        foreach (OutingTrial trial in OutingTrial.All.Take(2))
        {
            Assert.IsTrue(trial.Errors(days: 20, seed: 1).All(error => error is > -0.5 and < 0.5), trial.Name);
        }
    }

    // Each firing is an hour since the first midnight, and a sensor.
    [TestMethod]
    [DataRow("8 living, 10 door, 12.5 door, 12.51 living, 12.52 dining, 30 living", "2.5 0")]
    [DataRow("8 living, 18 door, 81 door, 81.01 living, 81.02 dining", "6 24 24 9", DisplayName = "A stay away")]
    [DataRow("8 living, 10 door, 10.002 living, 11 kitchen, 12 door, 13 living", "2", DisplayName = "A late and a stray firing")]
    [DataRow("22 door, 22.01 landing, 22.02 bedroom, 31 bedroom, 31.01 landing, 31.02 door", "0 0", DisplayName = "The cat is let out")]
    [DataRow("8 door, 8.01 living, 8.02 dining, 56 living, 56.01 dining, 57 door", "0 - 0", DisplayName = "An outage")]
    [DataRow("8 living, 9 dining", "-", DisplayName = "The door is never heard")]
    [DataRow("8 living, 18 door, 105 door, 105.01 living, 130 dining", "- - - - - 0", DisplayName = "A long silence")]
    [DataRow("8 living, 18 door, 105 door, 105.01 living, 130 dining", "6 24 24 24 9 0", true, DisplayName = "The diary explains it")]
    public void TimeOutBeginsAndEndsAtTheDoor(string firings, string hours, bool isAway = false)
    {
        Firing[] heard =
        [
            .. firings.Split(", ").Select(firing => firing.Split(' '))
                .Select(words => new Firing(WalkSeries.StartOfDayUtcMs(0) + (long)(3_600_000 * Number(words[0])!), words[1])),
        ];
        var history = new HomeHistory(SampleHomes.Flat(), [], heard)
        {
            Diary = isAway ? [new DiaryEntry(DiaryKind.Away, WalkSeries.Start.PlusDays(1), WalkSeries.Start.PlusDays(3))] : [],
        };

        IEnumerable<StudyDay> days = StudyDay.Of(new HomeAnalyses(history), [], new Dictionary<NodaTime.LocalDate, double>());

        Assert.AreEqual(hours, string.Join(' ', days.Select(day => day.Home.HoursOut is { } known ? $"{known:0.#}" : "-")));
    }

    [TestMethod]
    public async Task ThePackageHasTheRoomsTransitionsHoursOutAndSpeed()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var simulator = new Simulator(SampleHomes.Flat(), Seed: 1);
        var resident = new Resident { SpeedCmS = day => 100 - day, MotionsPerDay = 100, OutingChance = 1 };
        Movement[] script = [.. simulator.Live(resident, days: 30, WalkSeries.StartOfDayUtcMs(0))];
        Walk[] walks =
        [
            .. script.OfType<Pass>().Select(
                (pass, i) => new Walk("00000001", i + 1, pass.UtcMs, 1, (int)(10 * pass.SpeedCmS), [], WalkFlag.None)),
        ];
        Firing[] firings = [.. simulator.Firings(script)];
        SteppedService.Store(db.Database, new HomeHistory(simulator.Home, walks, []));
        db.Database.AddFirings(simulator.Home.Name, firings);

        List<Dictionary<string, string>> days = Read(await db.ExportAsync(), "days");

        string[] rooms =
        [
            .. firings.Where(firing => firing.UtcMs < WalkSeries.StartOfDayUtcMs(1))
                .Select(firing => simulator.Home.Sensors.Single(sensor => sensor.Id == firing.Sensor).Room!),
        ];
        Assert.AreEqual(rooms.Zip(rooms.Skip(1)).Count(pair => pair.First != pair.Second), Number(days[0]["room_transitions"]));
        Assert.IsTrue(days.TrueForAll(day => Number(day["hours_out"]) is >= 1 and <= 3));
        Assert.IsLessThan(0.04, days[..^1].Average(day => Math.Abs(Number(day["room_speed_m_s"])!.Value - Number(day["mean_m_s"])!.Value)));
        Assert.IsTrue(Read(await db.ExportAsync("quick", "--no-room-speed"), "days").TrueForAll(day => day["room_speed_m_s"] == ""));
    }
}
