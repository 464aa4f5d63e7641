using Gait.Analysis.Common;
using Gait.Analysis.Line;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Line;

/// <summary>Stops are added to walks that went through the simulated sensors and the firmware.</summary>
[TestClass]
internal sealed class StopTests
{
    private const int Days = 60;

    private static readonly HomeHistory Sound = new KnockedLine { StopShare = 0 }.Draw(Days, seed: 1).Measured;

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void AWalkWithAStopHasTheSpeedOfItsOtherGaps(int gap)
    {
        HomeHistory history = Sound.Alter(20, Days, walk => walk.Seq % 2 == 0 ? Stop(walk, gap, 2500, WalkFlag.Unsteady) : walk);

        AssertSameSpeeds(history, 20, Days, within: 0.015);
        Assert.AreEqual(0.45, new Observations(history).Line.Walks.Skip(500).Average(walk => walk.HadStop ? 1 : 0), 0.08);
    }

    [TestMethod]
    [DataRow(0, Days, 0, 600, WalkFlag.StopLeftOut)]
    [DataRow(0, Days, 1, 600, WalkFlag.StopLeftOut)]
    [DataRow(30, Days, 2, 500, WalkFlag.StopLeftOut)]
    [DataRow(0, 30, 2, 700, WalkFlag.StopLeftOut)]
    [DataRow(0, 30, 0, 1500, WalkFlag.Unsteady)]
    [DataRow(30, Days, 1, 2000, WalkFlag.Unsteady)]
    public void AHabitOfStoppingIsNeitherAMoveNorAChangeOfSpeed(int fromDay, int untilDay, int gap, int ms, WalkFlag flag)
    {
        HomeHistory history = Sound.Alter(fromDay, untilDay, walk => Stop(walk, gap, walk.Seq % 5 == 0 ? 0 : ms, flag));

        AssertSameSpeeds(history, 0, 30, within: 0.03);
        AssertSameSpeeds(history, 30, Days, within: 0.03);
        Assert.IsEmpty(new Observations(history).Line.Events);
    }

    [TestMethod]
    public void AStopThatGrowsIsNoSlowing() =>
        AssertSameSpeeds(Sound.Alter(0, Days, walk => Stop(walk, 0, 900 + (30 * WalkSeries.DayOf(walk)), WalkFlag.Unsteady)), 45, Days, within: 0.03);

    [TestMethod]
    public void ASensorThatFiredOutOfTurnIsNoStop()
    {
        Walk early = Sound.Walks[100] with { Direction = 1, AtMs = [0, 150, 2000, 3000], Flags = Sound.Walks[100].Flags | WalkFlag.Unsteady };

        var observations = new Observations(Sound.Alter(0, Days, walk => walk.Seq == early.Seq ? early : walk));

        Assert.Contains((early.Seq, NoSpeed.Unsteady), observations.Line.LeftOut.Select(left => (left.Walk.Source.Seq, left.Reason)));
    }

    [TestMethod]
    public void AWalkThatChanceCouldHaveMadeNeverCounts()
    {
        var observations = new Observations(Sound.Alter(0, Days, walk =>
            walk with { Flags = walk.Flags | WalkFlag.MayBeChance | WalkFlag.TimingUncertain | WalkFlag.Repaired }));

        Assert.AreEqual(Sound.Walks.Count, observations.Line.LeftOut.Count(left => left.Reason == NoSpeed.MayBeChance));
    }

    private static void AssertSameSpeeds(HomeHistory history, int fromDay, int untilDay, double within)
    {
        double[] Speeds(HomeHistory some) =>
            [.. new Observations(some).Walks.Where(walk => WalkSeries.DayOf(walk.Date) >= fromDay && WalkSeries.DayOf(walk.Date) < untilDay).Select(walk => walk.Speed)];

        Assert.AreEqual(Speeds(Sound).Average(), Speeds(history).Average(), within);
        Assert.IsGreaterThan(0.75 * Speeds(Sound).Length, Speeds(history).Length);
    }

    // Delays the sensors that come after the gap on the walker's way.
    private static Walk Stop(Walk walk, int gap, int ms, WalkFlag flag) => walk with
    {
        AtMs = [.. walk.AtMs.Select((at, place) => at + (place > gap == walk.Direction > 0 ? ms : 0))],
        Flags = walk.Flags | (ms > 0 ? flag : flag & WalkFlag.StopLeftOut),
    };
}
