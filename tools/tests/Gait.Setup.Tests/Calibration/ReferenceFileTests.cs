using Gait.Model;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;
using Gait.Testing;
using NodaTime;

namespace Gait.Setup.Tests.Calibration;

[TestClass]
internal sealed class ReferenceFileTests
{
    private readonly List<string> _warnings = [];

    [TestMethod]
    [DataRow("time,speed_m_s\n2026-03-02T08:00:00Z,1.25")]
    [DataRow("Export\nDate;Time;Velocity (cm/s)\n02.03.2026;9:00:00;125,0")]
    [DataRow("Date / Time\tVelocity\n2 Mar 2026 09:00:00\t125")]
    [DataRow("timestamp,speed\n1772438400,1.25")]
    [DataRow("time,seconds\n2026-03-02 09:00:00,3.2")]
    [DataRow("time,Duration (s),Distance (m)\n2026-03-02 09:00:00,8,10")]
    [DataRow("time;seconds;distance_m\n2026-03-02 09:00:00;4,0 s;5 m")]
    [DataRow("time,speed\n2026-03-02 09:00:00,125 cm/s")]
    public void MatsAndStopwatchesGiveTheSameWalk(string csv)
    {
        ReferenceWalk walk = Read(csv, distanceM: 4).Single();

        Assert.AreEqual((Scripts.StartUtcMs, 1250), (walk.UtcMs, walk.SpeedMmS));
        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    [DataRow("when,fast\n1,2", "no column of times")]
    [DataRow("time,seconds\n2026-03-02 09:00:00,3.2", "--distance")]
    [DataRow("time,speed_m_s\n2026-03-02 09:00:00,125", "line 2: skipped: speed_m_s is \"125\"")]
    [DataRow("time,speed_m_s\n09:00:00,1.25", "line 2: skipped: time is \"09:00:00\", not a date and time")]
    [DataRow("time,seconds,distance_m\n2026-03-02 09:00:00,0,4", "line 2: skipped: seconds is \"0\"")]
    public void AFileWithNoUsableWalkIsRefusedWithTheCause(string csv, string expected)
    {
        var error = Assert.ThrowsExactly<BadInputException>(() => Read(csv, distanceM: null));

        Assert.Contains(expected, string.Concat(_warnings) + error.Message);
    }

    [TestMethod]
    public void OnRequestADateIsItsNoonAndEqualTrialsBothCount()
    {
        List<ReferenceWalk> walks = Read("date;seconds\n02.03.2026;5,0\n02.03.2026;5,0", distanceM: 4, takesDates: true);

        Assert.AreSequenceEqual([Scripts.StartUtcMs + 10_800_000, Scripts.StartUtcMs + 10_800_000], walks.Select(walk => walk.UtcMs));
    }

    [TestMethod]
    [DataRow("46083")]
    [DataRow("46083,34")]
    public void ASpreadsheetsNumberWillDoWhereTheDayDoes(string day) => Assert.AreEqual(
        Read("date;seconds\n2026-03-02;5", distanceM: 4, takesDates: true).Single(),
        Read($"date;seconds\n{day};5", distanceM: 4, takesDates: true).Single());

    private List<ReferenceWalk> Read(string csv, double? distanceM, bool takesDates = false)
    {
        using var folder = new TempFolder();
        return ReferenceFile.Read(
            folder.Write("mat.csv", csv), DateTimeZoneProviders.Tzdb["Europe/Berlin"], distanceM, _warnings.Add, takesDates);
    }
}
