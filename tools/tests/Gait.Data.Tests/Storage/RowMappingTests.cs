using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Tests.Support;
using NodaTime;

namespace Gait.Data.Tests.Storage;

[TestClass]
internal sealed class RowMappingTests
{
    [TestMethod]
    [BothEngines]
    public async Task BothEnginesGiveTheSameValuesWhateverTheFirstRowHolds(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Session session = db.Database.Session;
        session.Execute("CREATE TABLE t (home TEXT, time_ms BIGINT, n INTEGER, share DOUBLE PRECISION, day TEXT, payload BYTEA)");
        session.Execute("INSERT INTO t (home, n) VALUES ('a', 0)");
        session.Execute("INSERT INTO t VALUES ('b', 5000000000, 1, 0.5, 'friday', $1)", new byte[] { 7 });

        Assert.AreSequenceEqual(
            [
                new Row("a", null, null, 0, false, null, null, DayOfWeek.Sunday),
                new Row("b", 5_000_000_001, Instant.FromUnixTimeSeconds(5_000_000), 1, true, 0.5, DayOfWeek.Friday, DayOfWeek.Monday),
            ],
            session.Read<Row>(
                "SELECT home, time_ms + 1 AS next_ms, time_ms AS at, n, n > 0 AS is_set, share, day, n AS nth FROM t ORDER BY home"));
        Assert.AreEqual(
            (2, 5_000_000_000, "b"), session.Read<(int, long, string)>("SELECT count(*), sum(time_ms), max(home) FROM t").Single());
        Assert.AreSequenceEqual(
            [null, 1], session.Read<(int, byte[]?)>("SELECT n, payload FROM t ORDER BY n").Select(row => row.Item2?.Length));
        Assert.AreSequenceEqual([1], session.ReadAmong<int>("SELECT n FROM t WHERE home {keys}", ["b", "c"]));
        Assert.AreEqual(
            new StreamKey("b", "walk", "friday"),
            session.Read<StreamKey>("SELECT home, 'walk' AS stream, day AS epoch FROM t WHERE n = $1", 1).Single());
        Assert.Throws<InvalidOperationException>(() => session.Read<Row>("SELECT home, n FROM t").ToList(), "Columns are missing.");
        Assert.Throws<InvalidOperationException>(() => session.Read<StreamKey>("SELECT home, n FROM t").ToList(), "A column is unknown.");
    }

    private sealed record Row(string Home, long? NextMs, Instant? At, int N, bool IsSet, double? Share, DayOfWeek? Day, DayOfWeek Nth);
}
