using Gait.Analysis.Changes;
using Gait.Analysis.Episodes;
using Gait.Analysis.Tests.Common;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Analysis.Tests.Changes;

[TestClass]
internal sealed class HabitTests
{
    private const int Onset = 80;
    private const int Days = 140;

    [TestMethod]
    [DataRow(18, 5.0)]
    [DataRow(6, 1.5)]
    [DataRow(18, 0.7)]
    public void FewerWalksAreFoundAndDated(int before, double after)
    {
        ChangesResult result = Run(Draw(day => day < Onset ? before : after));

        HabitChange change = result.FewerWalks[0];
        Assert.AreEqual(Onset, WalkSeries.DayOf(change.Onset), 5);
        Assert.AreEqual(before, change.Before, 0.15 * before);
        Assert.AreEqual(after, change.Present, 1.0);
        Assert.IsTrue(change.Holds);
        Assert.StartsWith("Walks have become fewer since", result.Conditions.First(one => one.Kind == Catalogue.FewerWalks).Evidence);
    }

    [TestMethod]
    public void FewerWalksThatReturnDoNotHold() =>
        Assert.IsFalse(Run(Draw(day => day is >= 60 and < 90 ? 5 : 18)).FewerWalks.Single().Holds);

    [TestMethod]
    public void TheEndOfABusyFortnightIsNotFewerWalks() =>
        Assert.IsEmpty(Run(Draw(day => day is >= Onset and < Onset + 14 ? 45 : 18)).FewerWalks);

    [TestMethod]
    public void WalksThatAreFlaggedOrLeftOutAreNotFewerWalks()
    {
        HomeHistory history = Draw(_ => 18);
        var listed = new DateInterval(WalkSeries.Start.PlusDays(Onset), WalkSeries.Start.PlusDays(Onset + 20));

        Assert.IsEmpty(
            Run(history.Alter(Onset, Days, walk => walk.Seq % 3 == 0 ? walk : walk with { Flags = WalkFlag.Unsteady })).FewerWalks);
        Assert.IsEmpty(Run(history with { Home = history.Home with { ExcludedDates = [listed] } }).FewerWalks);
    }

    [TestMethod]
    public void AnAbsenceIsListedAndIsNotFewerWalks()
    {
        ChangesResult result = Run(Draw(day => day is >= Onset and < Onset + 14 ? 0 : 18));

        Assert.AreEqual((Onset, 14), (WalkSeries.DayOf(result.Absences.Single().From), result.Absences[0].Days));
        Assert.IsEmpty(result.FewerWalks);
    }

    [TestMethod]
    public void AtOneWalkADayAFewEmptyDaysAreNoAbsence() => Assert.IsEmpty(Run(Draw(_ => 1)).Absences);

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(150, 0)]
    public void AHomeIsEmptyOnlyIfItsRoomSensorsAreNearlySilentToo(int firingsWhileAway, int absences)
    {
        HomeHistory history = Draw(day => day is >= Onset and < Onset + 5 ? 0 : 18);
        Firing[] firings =
        [
            .. from day in Enumerable.Range(0, Days)
               from i in Enumerable.Range(0, day is >= Onset and < Onset + 5 ? firingsWhileAway : 200)
               select new Firing(Histories.At(day, 7 + (i / 15.0)), "kitchen", true),
        ];

        Assert.HasCount(absences, Run(history with { Firings = firings }).Absences);
    }

    [TestMethod]
    [DataRow(150, 1, 0)]
    [DataRow(1, 0, 1)]
    public void WalksThatStopAreFewerWalksAtHomeAndAnAbsenceInAnEmptyOne(int firingsSince, int alarms, int absences)
    {
        Firing[] firings =
        [
            .. from day in Enumerable.Range(0, Onset + 12)
               from i in Enumerable.Range(0, day < Onset ? 200 : firingsSince)
               select new Firing(Histories.At(day, 7 + (i / 15.0)), "kitchen", true),
        ];

        ChangesResult result = Run(Draw(day => day < Onset ? 18 : 0) with { Firings = firings });

        Assert.HasCount(alarms, result.FewerWalks);
        Assert.HasCount(absences, result.Absences);
        Assert.AreEqual(Onset, WalkSeries.DayOf(alarms > 0 ? result.FewerWalks[0].Onset : result.Absences[0].From), 1);
    }

    [TestMethod]
    public void RisingVariabilityIsFoundAndIsNoSlowing()
    {
        ChangesResult result = Run(new RealisticSeries { Variation = day => day < Onset ? 0.25 : 0.42 }.Draw(Days, seed: 1));

        HabitChange change = result.MoreVariable.Single();
        Assert.AreEqual(Onset, WalkSeries.DayOf(change.Onset), 4);
        Assert.AreEqual(0.29, change.Before, 0.03);
        Assert.AreEqual(0.44, change.Present, 0.04);
        Assert.IsFalse(result.Changes.Any(slowing => slowing.Holds));
    }

    [TestMethod]
    public void VariabilityThatDoublesOverTwoYearsIsFound()
    {
        var series = new RealisticSeries { Variation = day => 0.22 + (0.22 * day / 730) };

        int found = Enumerable.Range(0, 6).Count(seed => Run(series.Draw(730, seed)).MoreVariable.Any(change => change.Holds));

        Assert.IsGreaterThan(4, found);
    }

    [TestMethod]
    public void FewerWalksAndASlowingAreNotMoreVariable() => Assert.IsEmpty(
        Run(new RealisticSeries { SpeedCmS = day => day < Onset ? 61 : 40, WalksPerDay = day => day < Onset ? 18 : 4 }.Draw(Days, seed: 1))
            .MoreVariable);

    private static HomeHistory Draw(Func<int, double> walksPerDay) => new RealisticSeries { WalksPerDay = walksPerDay }.Draw(Days, seed: 1);

    private static ChangesResult Run(HomeHistory history) => new HomeAnalyses(history).Changes;
}
