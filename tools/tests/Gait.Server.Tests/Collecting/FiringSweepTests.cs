using Gait.Data.Tests.Support;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Tests.Serving;
using Gait.Server.Watching;
using Gait.Testing;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class FiringSweepTests
{
    private const long DayMs = LocalCalendar.DayMs;

    [TestMethod]
    [BothEngines]
    public async Task OldFiringsOfEveryHomeGoAndAreNotSoughtAgainWhileWalksStay(Engine engine)
    {
        using TestDatabase db = await TwentyDaysAsync(engine);

        Sweep(db);

        Assert.AreEqual(T0 + (11 * DayMs), db.Firings()[0].UtcMs);
        Assert.IsEmpty(db.Firings("imported"));
        Assert.HasCount(1, db.Walks());
        db.Receive(Events(21, db.NowMs));
        Assert.IsEmpty(db.Chase());
        Assert.AreEqual(default, db.Status().Batches);
    }

    [TestMethod]
    [BothEngines]
    public async Task AClockThatIsYearsAheadAgesNothingEvenIfTheGatewayAgrees(Engine engine)
    {
        using TestDatabase db = await TwentyDaysAsync(engine);
        db.NowMs += 730 * DayMs;

        Sweep(db);
        Assert.AreEqual(T0 + (11 * DayMs), db.Firings()[0].UtcMs);

        db.Receive(Events(21, db.NowMs));
        db.NowMs += DayMs;
        Sweep(db);
        Assert.AreEqual(T0 + (12 * DayMs), db.Firings()[0].UtcMs, "One more day has passed.");
    }

    private static async Task<TestDatabase> TwentyDaysAsync(Engine engine)
    {
        TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.NowMs = T0 + (21 * DayMs);
        db.Receive([Walk(1), .. Enumerable.Range(1, 20).Select(day => Events(day, T0 + (day * DayMs)))]);
        db.Database.AddFirings("imported", [new Firing(T0, "hall")]);
        db.Look();
        return db;
    }

    private static void Sweep(TestDatabase db)
    {
        var service = new SteppedService(db);
        using var sweep = new FiringSweep(keepDays: 10, service.Options, service.Time, new ListLog<FiringSweep>(db.Warnings));
        sweep.Step(db.Database, CancellationToken.None);
    }
}
