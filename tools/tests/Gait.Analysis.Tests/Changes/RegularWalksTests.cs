using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Changes;

[TestClass]
internal sealed class RegularWalksTests
{
    private const int Days = 90;

    private static readonly RealisticSeries Even = new() { BetweenDaysSdCmS = 0, WanderSdCmS = 0, WeeklyCmS = 0, YearlyCmS = 0 };

    [TestMethod]
    public void WalksThatAreAllUnevenAlikeShowASlowingAndStayOutOfTheMeans()
    {
        // No walk in the other direction is left to show the slowing.
        HomeHistory history = Draw(Even with { SpeedCmS = day => day < 60 ? 70 : 55 }).Alter(0, Days, walk => Stretch(walk, 0.2));
        var observations = new Observations(
            history with { Walks = [.. history.Walks.Where(walk => walk.Direction > 0 || WalkSeries.DayOf(walk) < 50)] });

        Change change = ChangeAnalysis.Run(observations).Changes[0];
        Assert.AreEqual(60, WalkSeries.DayOf(change.Review.Onset), 3);
        Assert.AreEqual(-0.13, change.Review.Size, 0.04);
        Assert.IsFalse(observations.Walks.Any(walk => walk.Source.Direction > 0));
    }

    [TestMethod]
    [DataRow(0, 60)]
    [DataRow(30, Days)]
    public void TheStartOrEndOfAHabitIsNoChange(int from, int until) =>
        Assert.IsEmpty(ChangeAnalysis.Run(new Observations(Draw(Even).Alter(from, until, walk => Stretch(walk, 0.4)))).Changes);

    [TestMethod]
    public void AStopThatGrowsIsNoSlowing() => Assert.IsEmpty(ChangeAnalysis.Run(
        new Observations(Draw(Even).Alter(0, Days, walk => Stretch(walk, 0.3 + (0.005 * WalkSeries.DayOf(walk)))))).Changes);

    [TestMethod]
    public void IrregularStopsStayOut()
    {
        var random = new Random(1);
        var observations = new Observations(Draw(Even).Alter(0, Days, walk => Stretch(walk, 0.2 + (2 * random.NextDouble()))));

        Assert.HasCount(observations.Walks.Count, observations.Line.ComparableWalks);
    }

    private static HomeHistory Draw(RealisticSeries series) => new KnockedLine { Series = series }.Draw(Days, seed: 1).Measured;

    // Lengthens the first gap of a forward walk by a share of the whole walk.
    private static Walk Stretch(Walk walk, double share) => walk.Direction <= 0 ? walk : walk with
    {
        AtMs = [.. walk.AtMs.Select((ms, place) => ms + (place == 0 ? 0 : (int)(share * (walk.AtMs.Max() - walk.AtMs.Min()) ?? 0)))],
        SpeedMmS = (int)(walk.SpeedMmS / (1 + share)),
        Flags = walk.Flags | WalkFlag.Unsteady,
    };
}
