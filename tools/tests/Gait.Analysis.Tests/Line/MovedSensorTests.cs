using Gait.Analysis.Common;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Line;

/// <summary>Walks go through the simulated sensors and the firmware. The resident's own pace does not wander.</summary>
[TestClass]
internal sealed class MovedSensorTests
{
    private const int Day = 30;
    private const int Days = 60;

    private static readonly RealisticSeries Even = new() { BetweenDaysSdCmS = 0, WanderSdCmS = 0, WeeklyCmS = 0, YearlyCmS = 0 };
    private static readonly KnockedLine Line = new() { Series = Even };

    [TestMethod]
    [DataRow(0, -20, false)]
    [DataRow(0, 15, true)]
    [DataRow(1, 30, true)]
    [DataRow(2, -25, false)]
    [DataRow(3, 30, true)]
    [DataRow(3, -18, false)]
    public void AKnockedSensorIsNamedAndTheLevelIsCarried(int place, int cm, bool calibrated)
    {
        (HomeHistory measured, HomeHistory truth) = (Line with { Knocks = [(Day, place, cm)], Calibrated = calibrated }).Draw(Days, seed: 1);
        var observations = new Observations(measured);

        EquipmentEvent move = observations.Line.Events.Single();
        Assert.AreEqual((EquipmentEventKind.SensorMoved, $"line{place + 1}"), (move.Kind, move.Sensor));
        Assert.AreEqual(Day, WalkSeries.DayOf(move.Date), 1);
        Assert.AreEqual(cm, move.MovedCm!.Value, 4);
        Assert.AreEqual(Step(new Observations(truth)), Step(observations), 0.015);
        Assert.IsEmpty(new HomeAnalyses(observations.History).Changes.Changes);
    }

    [TestMethod]
    public void AKnockInTheFirstDaysIsFoundWithHindsightAndTheInstallersCorrectionIsNone()
    {
        var knocked = new Observations((Line with { Knocks = [(2, 3, 30)] }).Draw(Day, seed: 1).Measured);
        var corrected = new Observations((Line with { Knocks = [(0, 3, 30), (1, 3, -30)] }).Draw(Day, seed: 1).Measured);

        Assert.AreEqual("line4", knocked.Line.Events.Single().Sensor);
        Assert.AreEqual(2, WalkSeries.DayOf(knocked.Line.Events[0].Date), 1);
        Assert.IsEmpty(corrected.Line.Events);
    }

    [TestMethod]
    public void TheEndOfAHabitThatTheGatewayFlaggedIsNoMove()
    {
        static Walk WithStop(Walk walk) => walk with
        {
            AtMs = [.. walk.AtMs.Select((ms, place) => ms + ((place == 0) == (walk.Direction > 0) ? 0 : 700))],
            Flags = walk.Flags | WalkFlag.Unsteady,
        };

        Assert.IsEmpty(new Observations(Line.Draw(Day, seed: 1).Measured.Alter(0, 10, WithStop)).Line.Events);
    }

    [TestMethod]
    public void MostWalksStayUsableAfterTwoSensorsHaveMovedInTurn()
    {
        var observations = new Observations((Line with { Knocks = [(15, 3, 25), (Day, 0, -20)] }).Draw(Days, seed: 1).Measured);

        static bool IsLate(UsableWalk walk) => WalkSeries.DayOf(walk.Date) > Day;
        Assert.IsGreaterThan(0.8 * observations.WalksAsStored.Count(IsLate), observations.Walks.Count(IsLate));
    }

    [TestMethod]
    public void WalksFlaggedOnlyForTheMoveAreUsed()
    {
        HomeHistory history = (Line with { Knocks = [(Day, 1, 30)] }).Draw(Days, seed: 2).Measured;

        // A gateway that never notices the move flags nearly every walk.
        var observations = new Observations(history.Alter(Day + 1, Days, walk =>
            walk.AtMs is [{ } first, { } second, _, { } last] && (double)(second - first) / (last - first) > 0.47
                ? walk with { Flags = walk.Flags | WalkFlag.Unsteady }
                : walk));

        double Used(int fromDay) => (double)observations.Walks.Count(walk => WalkSeries.DayOf(walk.Date) / Day == fromDay / Day)
            / observations.WalksAsStored.Count(walk => WalkSeries.DayOf(walk.Date) / Day == fromDay / Day);
        Assert.AreEqual(Used(0), Used(Day), 0.08);
        Assert.IsTrue(observations.Line.Walks.Any(walk => walk.HadStop && WalkSeries.DayOf(walk.Walk.Date) > Day));
    }

    [TestMethod]
    public void ASlowingIsNoMoveAndAMoveHidesNoSlowing()
    {
        KnockedLine slowing = Line with { Series = Even with { SpeedCmS = day => day < Day ? 70 : 58 } };
        var sound = new Observations(slowing.Draw(Days, seed: 3).Measured);
        var knocked = new Observations((slowing with { Knocks = [(Day, 3, -30)] }).Draw(Days, seed: 3).Measured);

        Assert.IsEmpty(sound.Line.Events);
        Assert.AreEqual("line4", knocked.Line.Events.Single().Sensor);
        Assert.AreEqual(-0.12, new HomeAnalyses(knocked.History).Changes.Changes[0].Review.Size, 0.03);
    }

    [TestMethod]
    public void ASensorThatIsPutBackMovesTwice()
    {
        (HomeHistory measured, HomeHistory truth) = (Line with { Knocks = [(Day - 6, 3, 25), (Day, 3, -25)] }).Draw(Days, seed: 4);
        var observations = new Observations(measured);

        Assert.AreEqual("line4 line4", string.Join(' ', observations.Line.Events.Select(move => move.Sensor)));
        Assert.AreEqual(Step(new Observations(truth)), Step(observations), 0.015);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(20)]
    public void ABatteryChangeKeepsTheLevelWhetherOrNotItMovesTheSensor(int cm)
    {
        RealisticSeries series = Even with { DeadSensor = day => day is >= Day - 4 and < Day ? 3 : null };
        (HomeHistory measured, HomeHistory truth) = (Line with { Series = series, Knocks = [(Day - 1, 3, cm)] }).Draw(Days, seed: 5);
        var observations = new Observations(measured);

        Assert.HasCount(cm == 0 ? 2 : 3, observations.Line.Events);
        Assert.AreEqual(0, observations.Line.Walks[^1].Scale.Setup);
        Assert.AreEqual(Step(new Observations(truth)), Step(observations), 0.015);
    }

    [TestMethod]
    [DataRow(45, "line4")]
    [DataRow(Days, null)]
    public void AMoveWhileAnotherSensorIsDownIsNamedOnceThatOneIsBack(int backDay, string? named)
    {
        RealisticSeries series = Even with { DeadSensor = day => day >= 20 && day < backDay ? 1 : null };
        var observations = new Observations((Line with { Series = series, Knocks = [(Day, 3, 30)] }).Draw(Days, seed: 6).Measured);

        EquipmentEvent move = observations.Line.Events.Single(happening => happening.Kind == EquipmentEventKind.SensorMoved);
        Assert.AreEqual(named, move.Sensor);
        Assert.AreEqual(Day, WalkSeries.DayOf(move.Date), 1);
        Assert.IsEmpty(new HomeAnalyses(observations.History).Changes.Changes);
    }

    [TestMethod]
    public void TwoSensorsMovedAtOnceBeginANewSetup()
    {
        var observations = new Observations((Line with { Knocks = [(Day, 1, 15), (Day, 2, -15)] }).Draw(Days, seed: 7).Measured);

        Assert.IsNull(observations.Line.Events.Single().Sensor);
        Assert.AreEqual(1, observations.Line.Walks[^1].Scale.Setup);
    }

    [TestMethod]
    public void ANewHabitOfStoppingIsNoMove()
    {
        HomeHistory history = Line.Draw(Days, seed: 8).Measured.Alter(Day, Days, walk => walk with
        {
            AtMs = [.. walk.AtMs.Select((at, place) => at + (place > 0 == walk.Direction > 0 ? 2000 : 0))],
            Flags = walk.Flags | WalkFlag.Unsteady,
        });

        Assert.IsEmpty(new Observations(history).Line.Events);
    }

    private static double Step(Observations observations) =>
        observations.Walks.Where(walk => WalkSeries.DayOf(walk.Date) > Day).Average(walk => walk.Speed)
        - observations.Walks.Where(walk => WalkSeries.DayOf(walk.Date) < Day - 6).Average(walk => walk.Speed);
}
