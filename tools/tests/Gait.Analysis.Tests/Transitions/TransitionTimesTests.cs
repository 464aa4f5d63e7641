using Gait.Analysis.Common;
using Gait.Analysis.Transitions;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using static Gait.Analysis.Tests.Common.Histories;

namespace Gait.Analysis.Tests.Transitions;

[TestClass]
internal sealed class TransitionTimesTests
{
    [TestMethod]
    public void ATransitionRunsFromTheLastFiringInOneRoomToTheFirstInTheNextPastTheLine()
    {
        Firing[] Trip(long t) =>
        [
            new(t, "bedroom"),
            new(t + 8000, "bedroom"),
            new(t + 9000, "line1"),
            new(t + 9500, "door", Active: false),
            new(t + 11_500, "kitchen"),
        ];

        PairSeries pair = Seen(SampleHomes.Flat(), [.. Trip(At(0, 8)), .. Trip(At(0, 9)), .. Trip(At(0, 10))]).Single();

        Assert.AreEqual(new RoomPair("bedroom", "kitchen"), pair.Pair);
        Assert.AreEqual(3.5, pair.Days.Values.Single().Mean);
    }

    [TestMethod]
    public void TheSixFeaturesAreThePapers()
    {
        var features = DayFeatures.Of([.. Enumerable.Range(1, 19).Select(seconds => (double)seconds), 50]);

        CollectionAssert.AreEqual(
            new[] { 2.5, 3.5, 4.5, 5.5, 12, 10.5 },
            Enum.GetValues<Feature>().Select(feature => Math.Round(features[feature], 9)).ToArray());
    }

    [TestMethod]
    [DataRow(50, 0)]
    [DataRow(51, 1)]
    public void APairNeedsMoreThanFiftyTransitions(int trips, int pairs)
    {
        Firing[] firings = [.. Enumerable.Range(0, trips).SelectMany(trip => Move(At(0, trip / 10.0), "bedroom", "kitchen"))];

        TransitionsResult result = TransitionAnalysis.Train(new Observations(new HomeHistory(SampleHomes.Flat(), [], firings)));

        Assert.HasCount(pairs, result.Pairs);
        Assert.AreEqual(1 - pairs, result.RarePairs);
        Assert.Contains(pairs == 0 ? "more than 50" : "15 days", result.Lacks.Single());
    }

    [TestMethod]
    public void ADayOnWhichOneOfARoomsSensorsIsOutHasNoFeatures()
    {
        var home = new Home("h", [new("bed", Room: "bedroom"), new("wardrobe", Room: "bedroom"), new("kitchen")]);
        IEnumerable<Firing> Day(int day) =>
            Enumerable.Range(8, 4).SelectMany(hour => Move(At(day, hour), day == 9 || hour == 8 ? "bed" : "wardrobe", "kitchen"));

        PairSeries pair = Seen(home, [.. Enumerable.Range(0, 12).SelectMany(Day)]).Single();

        Assert.HasCount(11, pair.Days);
    }

    [TestMethod]
    public void SpeedsBeyondTwoSdAreRemoved()
    {
        var targets = LineTargets.Of(new Observations(OfDays([800, 900, 1000, 2400], [850, 900, 950, 900])), enoughDays: 100);

        Assert.AreEqual(1, targets.OutlierWalks);
        Assert.AreEqual(0.9, targets.Days[0].Speed, 1e-9);
    }

    private static Firing[] Move(long utcMs, string from, string to) => [new(utcMs, from), new(utcMs + 3000, to)];

    private static PairSeries[] Seen(Home home, Firing[] firings) =>
        TransitionTimes.Of(new Observations(new HomeHistory(home, [], firings)), TransitionTimes.RoomsOf(home));
}
