using Gait.Analysis.Common;
using Gait.Analysis.Trajectories;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Analysis.Tests.Trajectories;

/// <summary>Each letter is a sensor. They lie in a row, and a and z share a room.</summary>
[TestClass]
internal sealed class SensorGraphTests
{
    private static readonly Home Row = new("h001", [.. "zabcd".Select(id => new Sensor($"{id}", Room: id == 'z' ? "a" : $"{id}"))]);

    [TestMethod]
    public void ThereAndBackIsNoRouteHoweverOftenItIsWalked()
    {
        TrajectoriesResult result = Run(("abcba", 60), ("abz", 60), ("abcd", 20));

        Assert.AreEqual("a > b > c > d", result.Trajectories.Single().Name);
    }

    [TestMethod]
    public void ARareLeapOverASensorIsNoLinkAndNoRoute()
    {
        TrajectoriesResult result = Run(("abcd", 300), ("acd", 12));

        Assert.AreEqual("ab bc cd", string.Join(' ', result.Adjacency.Select(link => link.From + link.To).Order()));
        Assert.AreEqual("a > b > c > d", result.Trajectories.Single().Name);
    }

    private static TrajectoriesResult Run(params (string Sensors, int Times)[] trips)
    {
        Firing[] firings =
        [
            .. trips.SelectMany(trip => Enumerable.Repeat(trip.Sensors, trip.Times)).SelectMany((sensors, trip) =>
                sensors.Select((id, leg) => new Firing(Scripts.StartUtcMs + (trip * 600_000L) + (leg * 2000), $"{id}"))),
        ];
        return TrajectoryAnalysis.Run(new Observations(new HomeHistory(Row, [], firings)));
    }
}
