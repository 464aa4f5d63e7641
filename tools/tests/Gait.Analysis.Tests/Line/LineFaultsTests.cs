using Gait.Analysis.Common;
using Gait.Analysis.Line;
using Gait.Analysis.Tests.Common;
using Gait.Model.Conditions;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Line;

[TestClass]
internal sealed class LineFaultsTests
{
    private const int Days = 40;

    private static readonly HomeHistory Sound = new KnockedLine().Draw(Days, seed: 1).Measured;

    [TestMethod]
    public void ASoundLineHasNone() => Assert.IsEmpty(Of(Sound));

    [TestMethod]
    [DataRow(Days, true)]
    [DataRow(25, false)]
    public void MostWalksFlaggedIsAFaultWhileItLasts(int untilDay, bool stands)
    {
        static Walk Flagged(Walk walk) => walk.Seq % 4 == 0 ? walk : walk with { Flags = walk.Flags | WalkFlag.TimingUncertain };

        Assert.AreEqual(stands ? Catalogue.WalksLeftOut : null, Of(Sound.Alter(10, untilDay, Flagged)).SingleOrDefault()?.Kind);
    }

    [TestMethod]
    public void SpacingFarFromTheTapeIsGivenInCentimetres()
    {
        Condition fault = Of(Sound with { Home = Sound.Home with { Line = Sound.Home.Line! with { PositionsCm = [0, 30, 122, 183] } } }).Single();

        Assert.AreEqual(Catalogue.SpacingMismatch, fault.Kind);
        Assert.Contains("gaps of 30, 92 and 61 cm", fault.Evidence);
    }

    [TestMethod]
    [DataRow(36, 122, false)]
    [DataRow(48, 135, false)]
    [DataRow(35, 109, true)]
    [DataRow(74, 109, true)]
    public void SpacingOffTheTapeGivesThePositionsAndWarnsOnlyIfAStopCouldBeTheCause(int secondCm, int thirdCm, bool skews)
    {
        HomeHistory even = Sound.Alter(0, Days, walk => walk with { AtMs = walk.Direction > 0 ? [0, 800, 1600, 2400] : [2400, 1600, 800, 0] });

        Condition fault = Of(even with { Home = even.Home with { Line = even.Home.Line! with { PositionsCm = [0, secondCm, thirdCm, 183] } } })
            .Single();

        Assert.Contains("[0, 61, 122, 183]", fault.Evidence);
        Assert.AreEqual(skews, fault.SkewsSpeed);
    }

    [TestMethod]
    [DataRow(0, -25, "further from line4")]
    [DataRow(2, -25, "nearer to line1")]
    public void AMovedSensorIsToldWhichWay(int place, int cm, string way) =>
        Assert.Contains(way, Of(new KnockedLine { Knocks = [(20, place, cm)] }.Draw(Days, seed: 1).Measured).Single().Evidence);

    [TestMethod]
    [DataRow(0, true)]
    [DataRow(Days - 8, false)]
    public void TheDirectionsMustDifferForLong(int fromDay, bool differ)
    {
        Condition[] faults = Of(Sound.Alter(fromDay, Days, walk =>
            walk with { AtMs = [.. walk.AtMs.Select(ms => ms * (100 - (10 * walk.Direction)) / 100)] }));

        Assert.AreEqual(differ ? Catalogue.DirectionsDiffer : null, faults.SingleOrDefault()?.Kind);
    }

    [TestMethod]
    public void TheGatewaysAlertsAreDated()
    {
        HomeHistory history = Sound with
        {
            Alerts =
            [
                new(new Alert(AlertNames.BandJammed), Histories.At(3, 0), Histories.At(4, 0)),
                new(new Alert(AlertNames.SensorMoved, "line4"), Histories.At(22, 0), null),
            ],
        };

        Condition[] alerts = [.. LineFaults.Alerts(new Observations(history))];

        Assert.AreEqual("band-jammed False, sensor-moved (line4) True", string.Join(", ", alerts.Select(alert => $"{alert.Brief} {alert.Stands}")));
        Assert.Contains("showed the alert sensor-moved on 24 March 2026", alerts[1].Evidence);
    }

    private static Condition[] Of(HomeHistory history) => LineFaults.Of(new Observations(history));
}
