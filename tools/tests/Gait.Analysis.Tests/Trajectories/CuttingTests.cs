using System.Globalization;
using Gait.Analysis.Trajectories;
using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Tests.Trajectories;

/// <summary>Events are written as a sensor's letter and the second. Sensors a and b share a room; d is a contact.</summary>
[TestClass]
internal sealed class CuttingTests
{
    private static readonly SensorRooms Rooms = new(new Home(
        "h",
        [new("a", Room: "Hall"), new("b", Room: "hall"), new("c"), new("d", Kind: SensorKind.Contact), new("e")]));

    [TestMethod]
    public void CleaningKeepsTheEndsOfARunAndAContactsClosing()
    {
        Firing[] firings =
            [new(1, "a"), new(2, "a"), new(3, "c", Active: false), new(4, "a"), new(5, "z"), new(6, "d", Active: false)];

        CollectionAssert.AreEqual(new long[] { 1, 4, 6 }, Clean(firings).Select(kept => kept.UtcMs).ToArray());
    }

    [TestMethod]
    [DataRow("a0 c10", "10")]
    [DataRow("a0 c11", "")]
    [DataRow("a0 b3", "")]
    [DataRow("a0 a4 b6 c9 c15", "5")]
    [DataRow("a0 c3 c9 c15 c21 e25", "3 4")]
    public void ASegmentEndsAtARestAndNeedsTwoRooms(string written, string seconds)
    {
        List<SensorEvent> events = Events(written);

        Assert.AreEqual(seconds, Seconds(Segment.Cut(events, Rooms, 10_000).Select(segment => segment.TripIn(events))));
    }

    [TestMethod]
    public void ARouteIsItsSensorsInOrderWhateverTheirRepeats()
    {
        ulong[] routes = [.. Segment.Cut(Events("a0 c1 e2 a50 c51 c52 e53 e100 c101 a102"), Rooms, 10_000).Select(one => one.Route)];

        Assert.AreEqual(routes[0], routes[1]);
        Assert.AreNotEqual(routes[0], routes[2]);
    }

    [TestMethod]
    [DataRow("e0 a1 a3 b5 b6 c8 c9", "5")]
    [DataRow("a0 e1 b2 d3 c4", "4")]
    [DataRow("a0 c2", "")]
    [DataRow("a0 b2 a4 c6", "")]
    [DataRow("a0 b2 a4 b6 c9", "5")]
    [DataRow("a0 b2 c13", "")]
    [DataRow("c0 b1 a2", "")]
    public void APathNeedsItsSensorsInOrderWithoutARest(string written, string seconds) =>
        Assert.AreEqual(seconds, Seconds(PathMatcher.Find(Events(written), [0, 1, 2], 10_000).Select(found => found.Trip)));

    private static string Seconds(IEnumerable<Trip> trips) => string.Join(' ', trips.Select(trip => trip.DurationMs / 1000));

    private static List<SensorEvent> Events(string written) => Clean(
        written.Split(' ').Select(word => new Firing(1000 * long.Parse(word[1..], CultureInfo.InvariantCulture), word[..1])));

    private static List<SensorEvent> Clean(IEnumerable<Firing> firings) =>
        [.. EventCleaning.ByWeek(firings, Rooms, new LocalCalendar(DateTimeZone.Utc)).SelectMany(week => week)];
}
