using Gait.Analysis.Common;
using Gait.Analysis.Quality;
using Gait.Analysis.Tests.Common;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Quality;

[TestClass]
internal sealed class LineFaultsTests
{
    private const int Days = 40;

    private static readonly HomeHistory Sound = new KnockedLine().Draw(Days, seed: 1).Measured;

    [TestMethod]
    public void ASoundLineHasNone() => Assert.IsEmpty(Of(Sound with { Firings = [.. Sound.Walks.SelectMany(FiringsOf)] }));

    [TestMethod]
    [DataRow(Days, true)]
    [DataRow(25, false)]
    public void MostWalksFlaggedIsAFaultWhileItLasts(int untilDay, bool stands)
    {
        static Walk Flagged(Walk walk) => walk.Seq % 4 == 0 ? walk : walk with { Flags = walk.Flags | WalkFlag.TimingUncertain };

        LineFault fault = Of(Sound.Alter(10, untilDay, Flagged)).Single();

        Assert.AreEqual((AlertNames.WalksLeftOut, stands), (fault.Alert.Name, fault.Stands));
        Assert.Contains("may read low", fault.Evidence);
    }

    [TestMethod]
    public void PassesThatGaveNoWalkAreCountedFromTheFirings()
    {
        Walk[] kept = [.. Sound.Walks.Where(walk => walk.Seq % 3 == 0)];

        LineFault fault = Of(Sound with { Walks = kept, Firings = [.. Sound.Walks.SelectMany(FiringsOf)] }).Single();

        Assert.Contains($"of {Sound.Walks.Count}, {Sound.Walks.Count - kept.Length} gave no walk", fault.Evidence);
    }

    [TestMethod]
    [DataRow("line2", 0.5, true)]
    [DataRow("kitchen", 3, false)]
    [DataRow("kitchen", 12, true)]
    public void ASensorThatFiresWithoutPauseIsNamed(string sensor, double hours, bool chatters)
    {
        Firing[] firings = [.. Enumerable.Range(0, (int)(hours * 360)).Select(i => new Firing(Histories.At(0, 8) + (i * 10_000L), sensor))];

        LineFault[] faults = Of(new HomeHistory(SampleHomes.Flat(), [], firings));

        Assert.AreEqual(chatters ? new Alert(AlertNames.SensorChattering, sensor) : null, faults.SingleOrDefault()?.Alert);
    }

    [TestMethod]
    public void AnHourOfWalkingUpAndDownIsNoChatter()
    {
        Firing[] firings = [.. Simulator.Ideal(Sound.Home).Firings(Scripts.BackAndForth(Enumerable.Repeat(90.0, 180), everyMs: 20_000))];

        Assert.DoesNotContain(AlertNames.SensorChattering, Of(Sound with { Walks = [], Firings = firings }).Select(fault => fault.Alert.Name));
    }

    [TestMethod]
    public void SpacingFarFromTheTapeIsGivenInCentimetres()
    {
        LineFault fault = Of(Sound with { Home = Sound.Home with { Line = Sound.Home.Line! with { PositionsCm = [0, 30, 122, 183] } } }).Single();

        Assert.AreEqual(AlertNames.SpacingMismatch, fault.Alert.Name);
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

        LineFault fault = Of(even with { Home = even.Home with { Line = even.Home.Line! with { PositionsCm = [0, secondCm, thirdCm, 183] } } })
            .Single();

        Assert.Contains("[0, 61, 122, 183]", fault.Evidence);
        Assert.AreEqual(skews, fault.Advice.SkewsSpeed);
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
        LineFault[] faults = Of(Sound.Alter(fromDay, Days, walk => walk with { SpeedMmS = walk.SpeedMmS * (100 + (10 * walk.Direction)) / 100 }));

        Assert.AreEqual(differ ? DirectionGap.Name : null, faults.SingleOrDefault()?.Alert.Name);
    }

    [TestMethod]
    public void TheGatewaysAlertJoinsTheSameFindingAndOthersStandAlone()
    {
        HomeHistory history = new KnockedLine { Knocks = [(20, 3, 25)] }.Draw(Days, seed: 1).Measured with
        {
            Alerts =
            [
                new(new Alert(AlertNames.BandJammed), Histories.At(3, 0), Histories.At(4, 0)),
                new(new Alert(AlertNames.SensorMoved, "line4"), Histories.At(22, 0), null),
            ],
        };

        LineFault[] faults = Of(history);

        Assert.AreEqual("sensor-moved True, band-jammed False", string.Join(", ", faults.Select(fault => $"{fault.Alert.Name} {fault.Stands}")));
        Assert.Contains("line4 moved by about", faults[0].Evidence);
        Assert.Contains("showed the alert sensor-moved on 24 March 2026", faults[0].Evidence);
    }

    private static IEnumerable<Firing> FiringsOf(Walk walk) => walk.AtMs
        .SelectMany((atMs, place) => atMs is { } ms ? new[] { new Firing(walk.UtcMs!.Value + ms, $"line{place + 1}") } : [])
        .OrderBy(firing => firing.UtcMs);

    private static LineFault[] Of(HomeHistory history) => LineFaults.Of(new Observations(history));
}
