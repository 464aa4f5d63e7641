using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class GapTests
{
    [TestMethod]
    [BothEngines]
    public async Task AGapInEitherStreamIsAskedForUntilItIsFilled(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive([.. Walks(1, 2, 5), Events(2)]);

        List<ResendRequest> requests = db.Chase();

        Assert.AreEqual(new SeqRange(3, 4), requests.Single(request => request.Key == new StreamKey(Home, "walk", Epoch)).Range);
        Assert.AreEqual(new SeqRange(1, 1), requests.Single(request => request.Key.Stream == "events").Range);
        Assert.IsGreaterThan(requests[0].Id, requests[1].Id);
        Assert.AreEqual(2, db.Status().Walks.Missing);

        db.Receive(Events(1));
        Assert.IsEmpty(db.Look(ResendPlanner.FirstRetryMs - 1));
        Assert.AreEqual(new SeqRange(3, 4), db.Look(1).Single().Range);

        db.Receive(Walks(3, 4));
        Assert.IsEmpty(db.Look(ResendPlanner.LongestRetryMs));
        Assert.IsEmpty(db.Status().Problems());
    }

    [TestMethod]
    [BothEngines]
    public async Task AGapThatAnotherCollectorFillsInTimeIsNotAskedFor(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walks(1, 3));
        Assert.IsEmpty(db.Look());

        db.Receive(Walks(2, 5));

        Assert.IsEmpty(db.Look(TestDatabase.GraceMs));
        Assert.AreEqual(new SeqRange(4, 4), db.Look(TestDatabase.GraceMs).Single().Range);
    }

    [TestMethod]
    [BothEngines]
    public async Task HealthRevealsTheLastWalksBeforeASilenceButABacklogIsNotMissing(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);

        db.Receive([.. Walks(1, 2), Health(next: 9, backlog: 4)]);

        Assert.AreEqual(new SeqRange(3, 4), db.Chase().Single().Range);
        Assert.AreEqual(new StreamLoss(Backlog: 4, Missing: 2, Lost: 0), db.Status().Walks);
        db.Receive(Walks(3, 4, 5));
        Assert.AreEqual(new StreamLoss(Backlog: 3, Missing: 0, Lost: 0), db.Status().Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task ABacklogThatWentWithTheFlashIsLost(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walk(1), Health(next: 5, backlog: 3));

        db.Receive(Health(epoch: "00000002"));

        Assert.AreEqual(new StreamLoss(0, 0, Lost: 3), db.Status().Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task WhatFlashNoLongerHoldsIsCountedAsLostAndTheRestIsStillAskedFor(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walks(3, 10));
        ResendRequest request = db.Chase().Single();
        Assert.AreEqual(new SeqRange(1, 9), request.Range);

        db.Receive(Reply(request.Id + 1, "\"ok\":false,\"gone\":true"), Reply(request.Id, "\"ok\":true,\"from\":7,\"to\":9"));
        request = db.Chase().Single();
        Assert.AreEqual(new SeqRange(7, 9), request.Range);
        Assert.AreEqual(new StreamLoss(0, Missing: 3, Lost: 5), db.Status().Walks);
        Assert.Contains("5 walk(s)", db.Warnings.Single());

        db.Receive(Reply(request.Id, "\"ok\":false,\"gone\":true"));
        Assert.IsEmpty(db.Look(ResendPlanner.LongestRetryMs));
        db.Receive(Walk(8));
        Assert.AreEqual(new StreamLoss(0, Missing: 0, Lost: 7), db.Status().Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task ARecordThatResendsPassOverStaysMissingAndDoesNotHoldUpALaterGap(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walks(Enumerable.Range(1, 60).Except([2, 50])));
        db.Look();

        for (int answer = 0; answer < 20; answer++)
        {
            ResendRequest request = db.Look(ResendPlanner.LongestRetryMs).Single();
            int seq = answer % 2 == 0 ? 2 : 50;
            Assert.AreEqual(new SeqRange(seq, seq), request.Range);
            db.Receive(Reply(request.Id, $"\"ok\":true,\"from\":{seq},\"to\":{seq}"));
        }

        Assert.AreEqual(new StreamLoss(0, Missing: 2, Lost: 0), db.Status().Walks);
        db.Receive(Reply(db.Look(ResendPlanner.LongestRetryMs).Single().Id, "\"ok\":true,\"from\":2,\"to\":2"));
        db.Receive(Reply(db.Look(ResendPlanner.LongestRetryMs).Single().Id, "\"ok\":false,\"gone\":true"));
        Assert.AreEqual(new SeqRange(2, 2), db.Look(ResendPlanner.LongestRetryMs).Single().Range);
        Assert.AreEqual(new StreamLoss(0, Missing: 1, Lost: 1), db.Status().Walks);
    }

    [TestMethod]
    [BothEngines]
    public async Task AGatewayThatIsAwayOrBusyLosesNothing(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walk(2));
        db.Look();

        for (int ask = 0; ask < 20; ask++)
        {
            db.Receive(Reply(db.Look(ResendPlanner.LongestRetryMs).Single().Id, "\"ok\":false,\"detail\":\"busy\""));
        }

        Assert.AreEqual(new StreamLoss(0, Missing: 1, Lost: 0), db.Status().Walks);
    }
}
