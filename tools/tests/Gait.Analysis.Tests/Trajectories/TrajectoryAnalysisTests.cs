using Gait.Analysis.Common;
using Gait.Analysis.Tests.Visits;
using Gait.Analysis.Trajectories;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using NodaTime;

namespace Gait.Analysis.Tests.Trajectories;

[TestClass]
internal sealed class TrajectoryAnalysisTests
{
    private static readonly Home Flat = MeasuredFlat.Home;

    [TestMethod]
    public void FollowsASlowingWithoutASensorLine()
    {
        Home home = Flat with { Line = null, Sensors = [.. Flat.Sensors.Where(sensor => sensor.Room != "hall")] };

        TrajectoriesResult result = Run(home, Simulate(new Resident { SpeedCmS = day => day < 28 ? 90 : 70 }, 55));

        Trajectory path = result.Trajectories[0];
        Assert.HasCount(8, path.Weeks);
        Assert.AreEqual(0.9, path.Weeks.Take(4).Average(week => week.Speed!.Value), 0.05);
        Assert.AreEqual(0.7, path.Weeks.Skip(4).Average(week => week.Speed!.Value), 0.05);
        Assert.IsTrue(path.Weeks.All(week => week.Speed!.Low < week.Speed.Value && week.Speed.Value < week.Speed.High));
        Assert.IsTrue(path.Weeks.All(week => week.Week.DayOfWeek == IsoDayOfWeek.Monday));
        Assert.IsLessThan(0.01, path.Change!.P);
        Assert.AreEqual("corridor (return)", result.Trajectories[1].Name);
    }

    [TestMethod]
    public void RoutesWithoutALengthGetDurationsAlone()
    {
        TrajectoriesResult result = Run(Flat with { Paths = [] }, Simulate(new Resident(), 14));

        Assert.HasCount(5, result.Trajectories);
        Assert.IsTrue(result.Trajectories.All(route => route is { Predefined: false, DurationS: not null, Speed: null }));
        Assert.IsTrue(result.Trajectories.SelectMany(route => route.Weeks).All(week => week is { Speed: null, LambdaSpeed: null }));
    }

    [TestMethod]
    public void ASlowerWalkerGetsALongerRestTime()
    {
        TrajectoriesResult fast = Run(Flat, Simulate(new Resident { SpeedCmS = _ => 120 }, 21));
        TrajectoriesResult slow = Run(Flat, Simulate(new Resident { SpeedCmS = _ => 40, BetweenWalksSdCmS = 5 }, 21));

        Assert.IsGreaterThan(fast.RestS!.Value, slow.RestS!.Value);
        Assert.AreEqual(slow.RestTimes.MaxBy(trial => trial.Frequent)!.RestS, slow.RestS);
    }

    [TestMethod]
    public void APathWithALongLegIsNotCutDownToItsFastTrips()
    {
        // Only the two ends of the corridor are watched on the way, and they are 12 s apart.
        Home home = Flat with { Line = null, Sensors = [.. Flat.Sensors.Where(sensor => sensor.Room != "hall")] };

        Trajectory path = Run(home, Simulate(new Resident { SpeedCmS = _ => 50, BetweenWalksSdCmS = 5 }, 14)).Trajectories[0];

        Assert.IsGreaterThanOrEqualTo(30, path.RestS);
        Assert.AreEqual(0.5, path.Speed!.Value, 0.04);
    }

    [TestMethod]
    public void AListedWeekIsAGap()
    {
        Home home = Flat with { ExcludedDates = [new DateInterval(new LocalDate(2026, 3, 9), new LocalDate(2026, 3, 15))] };

        Trajectory path = Run(home, Simulate(new Resident(), 20)).Trajectories[0];

        Assert.AreEqual("2 16", string.Join(' ', path.Weeks.Select(week => week.Week.Day)));
    }

    [TestMethod]
    public void SaysWhatItLacks()
    {
        TrajectoriesResult result = Run(Flat, [new Firing(0, "landing"), new Firing(7000, "living")]);

        Assert.IsNull(result.RestS);
        Assert.IsTrue(result.Trajectories.All(path => path is { DurationS: null, Speed: null, Fits: [] }));
        Assert.Contains("has 1 trip.", result.Lacks[0]);
        Assert.Contains("none in 2 firings", result.Lacks[^1]);
    }

    [TestMethod]
    public void InARealHomeAPathIsBestFittedAsInThePaper()
    {
        TrajectoriesResult result = Run(CasasHomes.Home2.Home, CasasHomes.Home2.Firings);

        foreach (Trajectory path in result.Trajectories.Take(2))
        {
            Assert.AreEqual(DurationModel.PoissonNormal, path.BestByBic);
            Assert.IsInRange(7, 13, path.DurationS!.Value);
            Assert.IsNull(path.Speed);
        }

        Assert.Contains("The sensor M007 last fired on 2009-08-08.", result.Lacks[0]);
    }

    [TestMethod]
    public void FindsRoutesInARealWeek()
    {
        TrajectoriesResult result = Run(CasasHomes.Tm000.Home, CasasHomes.Tm000.Firings);

        Assert.AreEqual("BedroomAArea > BedroomADoor > BedroomBDoor > HallwayA", result.Trajectories[0].Name);
        Assert.IsInRange(5, 7, result.Trajectories[0].DurationS!.Value);
    }

    private static Firing[] Simulate(Resident resident, int days)
    {
        var simulator = new Simulator(Flat, Seed: 2);
        return [.. simulator.Firings(simulator.Live(resident, days))];
    }

    private static TrajectoriesResult Run(Home home, IReadOnlyCollection<Firing> firings) =>
        TrajectoryAnalysis.Run(new Observations(new HomeHistory(home, [], firings)));
}
