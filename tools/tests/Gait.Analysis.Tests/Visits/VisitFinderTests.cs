using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using NodaTime;

namespace Gait.Analysis.Tests.Visits;

[TestClass]
internal sealed class VisitFinderTests
{
    private const long HourMs = LocalCalendar.HourMs;
    private const long DayMs = LocalCalendar.DayMs;

    private static readonly Home Flat = SampleHomes.Flat();

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void FindsSimulatedVisits(bool entranceSensor)
    {
        Home home = Flat with { Sensors = [.. Flat.Sensors.Where(sensor => entranceSensor || sensor.Kind != SensorKind.Entrance)] };
        var simulator = new Simulator(home, Seed: 2);
        (IEnumerable<Movement> script, IReadOnlyList<Stay> stays) =
            new Visitors(2).Join(home, [.. simulator.Live(new Resident(), 42)]);

        VisitsResult result = Find(home, simulator.Firings(script));

        VisitScore score = Score(stays, result);
        Assert.IsGreaterThan(0.9, score.Precision);
        Assert.IsGreaterThan(0.8, score.Recall);
        Assert.IsGreaterThan(0.85, score.PrecisionOfTime);
        Assert.IsGreaterThan(0.85, score.RecallOfTime);
        Assert.IsTrue(result.Visits.All(visit => visit.BeganAtEntrance.HasValue == entranceSensor));
    }

    [TestMethod]
    public void AWeeklyVisitorDoesNotBecomePartOfTheRhythm()
    {
        var simulator = new Simulator(Flat, Seed: 3);
        var homebody = new Resident { OutingChance = 0 };
        Stay[] tuesdays = [.. Enumerable.Range(0, 6).Select(week => Hours((7 * week) + 1, 2, 4))];
        IEnumerable<Movement> cleaner =
            tuesdays.SelectMany((stay, i) => homebody.Live(Flat, stay.FromUtcMs, 2.0 / 24, seed: 100 + i));
        Home home = Flat with { Sensors = [.. Flat.Sensors.Where(sensor => sensor.Kind != SensorKind.Entrance)] };

        VisitsResult result = Find(home, simulator.Firings(Scripts.Together(simulator.Live(homebody, 42), cleaner)));

        Assert.AreEqual(1, Score(tuesdays, result).Recall);
        RhythmHour busiest = result.Rhythm.MaxBy(hour => hour.VisitShare)!;
        Assert.AreEqual(IsoDayOfWeek.Tuesday, busiest.Day);
        Assert.IsInRange(10, 11, busiest.Hour);
    }

    [TestMethod]
    public void AResidentsOwnBusyDayAndAFailedSensorAreNoVisits()
    {
        var simulator = new Simulator(Flat, Seed: 4);
        long busyUtcMs = Scripts.StartUtcMs + (14 * DayMs) - (2 * HourMs);
        IEnumerable<Movement> script = simulator.Live(new Resident(), 13.9)
            .Concat(simulator.Live(new Resident { MotionsPerDay = 3000, WalksPerDay = 160 }, 0.9, busyUtcMs))
            .Concat(simulator.Live(new Resident(), 14, busyUtcMs + DayMs));
        bool Failed(Firing firing) => firing.Sensor == "landing" && firing.UtcMs > Scripts.StartUtcMs + (24 * DayMs);

        VisitsResult result = Find(Flat, simulator.Firings(script).Where(firing => !Failed(firing)));

        Assert.IsEmpty(result.Lacks);
        Assert.IsEmpty(result.Visits);
    }

    [TestMethod]
    public void ACouplesOrdinaryLifeIsNotThrownAway()
    {
        var simulator = new Simulator(Flat, Seed: 5);
        IEnumerable<Movement> spouse = new Resident().Live(Flat, Scripts.StartUtcMs, 21, seed: 6);

        VisitsResult result = Find(Flat, simulator.Firings(Scripts.Together(simulator.Live(new Resident(), 21), spouse)));

        Assert.IsLessThan(21.0, result.Hours);
    }

    [TestMethod]
    public void AnOutageIsAGapInTheRhythmAndHoursAreLocal()
    {
        Home home = Flat with { Zone = DateTimeZoneProviders.Tzdb["Asia/Kolkata"] };
        var simulator = new Simulator(home, Seed: 7);
        Firing[] all = [.. simulator.Firings(simulator.Live(new Resident { OutingChance = 0 }, 28))];
        Stay outage = Hours(7, 0, 14 * 24);
        static double At(VisitsResult result, int hour) =>
            result.Rhythm.Where(h => h.Hour == hour).Average(h => h.FiringsAlone!.Value);

        VisitsResult whole = Find(home, all);
        VisitsResult broken = Find(home, all.Where(firing => !outage.Contains(firing.UtcMs)));

        Assert.AreEqual(1, At(broken, 20) / At(whole, 20), 0.15);
        Assert.IsGreaterThan(10 * At(whole, 3), At(whole, 20));
    }

    [TestMethod]
    public void SaysWhatItLacks()
    {
        var simulator = new Simulator(SampleHomes.Line(), Seed: 8);

        Assert.Contains("no firings", Find(Flat, []).Lacks.Single());
        Assert.Contains("0 changes", Find(simulator.Home, simulator.Firings(simulator.Live(new Resident(), 10))).Lacks.Single());
        Assert.Contains("1 day", Find(Flat, [new Firing(0, "kitchen"), new Firing(5000, "dining")]).Lacks.Single());
        Assert.Contains("0 changes", Find(Flat, [new Firing(0, "not in the home file")]).Lacks.Single());
    }

    [TestMethod]
    public void FindsVisitsPlantedInARealHome()
    {
        HomeHistory real = CasasHomes.Home2;
        VisitsResult own = Find(real.Home, real.Firings);
        (IReadOnlyList<Firing> firings, IReadOnlyList<Stay> stays) = new Visitors(2).Overlay(real.Home, [.. real.Firings]);

        VisitsResult planted = Find(real.Home, firings);

        Assert.IsInRange(10, 40, own.Hours);
        Assert.IsTrue(own.Visits.Any(visit => visit.From.Date == new LocalDate(2009, 6, 21)));
        VisitScore score =
            Score(stays, planted with { Visits = [.. planted.Visits.Where(visit => !own.Periods.Overlaps(visit.Range))] });
        Assert.IsGreaterThan(0.85, score.Precision);
        Assert.IsGreaterThan(0.6, score.Recall);
    }

    [TestMethod]
    public void FindsNoVisitInTheRealWeekWithLongAbsences()
    {
        VisitsResult result = Find(CasasHomes.Tm000.Home, CasasHomes.Tm000.Firings);

        Assert.AreEqual(7, result.Days);
        Assert.IsEmpty(result.Visits);
    }

    private static Stay Hours(int day, int from, int until) =>
        new(Scripts.StartUtcMs + (day * DayMs) + (from * HourMs), Scripts.StartUtcMs + (day * DayMs) + (until * HourMs));

    private static VisitsResult Find(Home home, IEnumerable<Firing> firings) =>
        new HomeAnalyses(new HomeHistory(home, [], [.. firings])).Visits;

    private static VisitScore Score(IReadOnlyList<Stay> truth, VisitsResult result) =>
        new(truth, [.. result.Periods.Select(period => new Stay(period.FromUtcMs, period.UntilUtcMs))]);
}
