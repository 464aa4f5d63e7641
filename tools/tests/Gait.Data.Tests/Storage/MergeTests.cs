using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Data.Tests.Storage;

[TestClass]
internal sealed class MergeTests
{
    private const string Name = Wire.Home;

    private static readonly Walk Measured = new("aaaaaaaa", 1, T0, 1, 1000, [0, 610, 1220, 1830], WalkFlag.NotCalibrated);

    [TestMethod]
    [BothEngines]
    public async Task OneWalkUnderAnotherIdentityIsNotAdded(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Database.AddWalks(Name, [Measured]);
        Walk other = Measured with { Epoch = "bbbbbbbb" };

        MergeCount count = db.Database.AddWalks(Name,
        [
            other,
            other with { Seq = 2, SpeedMmS = 990 },
            other with { Seq = 3, UtcMs = T0 + 610, AtMs = [null, 0, 610, 1220] },
            other with { Seq = 4, AtMs = [0, 610, 1220, null] },
            other with { Seq = 5, AtMs = [0, 500, 1220, 1830], Flags = WalkFlag.Repaired },
            other with { Seq = 6, AtMs = [], Direction = 0 },
        ]);

        Assert.AreEqual(new MergeCount(Added: 0, Known: 6, OtherSpeed: 1), count);
        Assert.AreEqual(1000, db.Walks().Single().SpeedMmS);
    }

    [TestMethod]
    [BothEngines]
    public async Task DifferentWalksUnderOneIdentityAreAllKeptOnce(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Walk[] walks =
        [
            Measured,
            Measured with { UtcMs = T0 + 5000 },
            Measured with { UtcMs = T0 + 86_400_000 },
            Measured with { SpeedMmS = 800, AtMs = [0, 760, 1520, 2280] },
            Measured with { Direction = -1, AtMs = [1830, 1220, 610, 0] },
            Measured with { SpeedMmS = 700, AtMs = [], UtcMs = T0 + 10_000 },
            Measured with { SpeedMmS = 600, AtMs = [], UtcMs = null },
        ];

        Assert.AreEqual(1, db.Database.AddWalks(Name, walks[..1]).Added);
        Assert.AreEqual(6, db.Database.AddWalks(Name, walks).Added);
        Assert.AreEqual(0, db.Database.AddWalks(Name, walks).Added);
        Assert.HasCount(7, db.Walks());
        Assert.IsNull(db.Walks()[^1].UtcMs);
        Assert.HasCount(6, db.Database.ReadHistory(new Home(Name, [])).Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task AnyOverlappingPiecesInAnyOrderGiveTheWhole(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var random = new Random(6);
        long utcMs = T0;
        Firing[] all =
        [
            .. Enumerable.Range(0, 1500).Select(index => new Firing(
                utcMs += random.Next(40) == 0 ? random.Next(20_000_000) : random.Next(1, 3000), $"s{random.Next(5)}", index % 7 > 0)),
        ];

        long added = 0;
        for (int piece = 0; piece < 12; piece++)
        {
            added += db.Database.AddFirings(Name, random.GetItems(all, 200)).Added;
        }

        added += db.Database.AddFirings(Name, all).Added;

        Assert.AreEqual(all.Length, added);
        Assert.AreSequenceEqual(all, db.Firings());
        Assert.AreSequenceEqual(all[500..900], db.Database.ReadFirings(Name, new TimeRange(all[500].UtcMs, all[900].UtcMs)).ToList());
        Assert.HasCount(5, db.Firings().Select(firing => firing.Sensor).Distinct(ReferenceEqualityComparer.Instance));
    }

    [TestMethod]
    [BothEngines]
    public async Task AFiringFromBothAFileAndAGatewayIsReadOnceByGaitAndBySql(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        const string Odd = "o'b\"\\; -- é😀";
        db.Database.AddFirings(Name, [new Firing(T0, "line1"), new Firing(T0 + 5, Odd)]);
        db.Receive(Events(1, T0));

        Firing[] expected = [new(T0, "line1"), new(T0 + 5, Odd), new(T0 + 9200, "door", false)];
        Assert.AreSequenceEqual(expected, db.Firings());
        Assert.AreSequenceEqual(
            expected,
            db.Database.Session.Read<(long UtcMs, string Sensor, bool Active)>(
                "SELECT time_ms, sensor, state FROM firings WHERE home = 'h001' ORDER BY time_ms")
                .Select(row => new Firing(row.UtcMs, row.Sensor, row.Active)).ToList());
        Assert.AreEqual(0, db.Database.AddFirings(Name, expected).Added);
    }
}
