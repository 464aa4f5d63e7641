using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;
using Gait.Data.Tests.Support;
using Gait.Model;
using Gait.Model.Records;
using Gait.Server.Collecting;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class MessageStoreTests
{
    [TestMethod]
    [BothEngines]
    public async Task ARepeatIsStoredOnceAndUnknownFieldsAreIgnored(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var withMore = On("walk", Walk(1).Payload.Replace("}", ""","stride":{"cm":[60]}}"""));

        StoreCounts first = db.Receive(withMore, Walk(1), Events(1), Walk(1, "h002"), Walk(1, epoch: "00000001"));
        StoreCounts second = db.Receive(Walk(1), Events(1, events: """[[0,"~a1b2c3",1]]"""));

        Assert.AreEqual(new StoreCounts(Messages: 5, Walks: 3, Batches: 1, Repeats: 1), first);
        Assert.AreEqual(new StoreCounts(Messages: 2, Repeats: 2), second);
        Walk walk = db.Walks().Single(stored => stored.Epoch == Epoch);
        Assert.AreEqual(new Walk(Epoch, 1, T0 + 60_000, 1, 1023, walk.AtMs, WalkFlag.NotCalibrated), walk);
        Assert.AreSequenceEqual([0, 610, null, 1790], walk.AtMs);
        Assert.HasCount(2, db.Firings());
    }

    [TestMethod]
    [BothEngines]
    public async Task WhatCannotBeReadIsSetAsideOnceWithItsReasonAndTheRestIsStored(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        ((string, string) Message, string Reason)[] bad =
        [
            (On("walk", "\0not json"), "JSON"),
            (On("walk", ""), "JSON"),
            (Walk(2, v: 9000), "`v`"),
            (On("walk", Walk(1).Payload.Replace("\"seq\":1", $"\"seq\":{long.MaxValue}")), "`seq`"),
            (Health(next: long.MaxValue), "`walks.next`"),
            (Events(1, events: """[[0,"a\u0000b",1]]"""), "`events`"),
            (Events(2, events: """[[99999999,"a",1]]"""), "`events`"),
            (On("events", new string(' ', 70_000)), "70000 bytes"),
            (Walk(1, home: "a\0b"), "home's name"),
            (Walk(1, home: new string('h', 9000)), "home's name"),
        ];

        db.Receive(bad.Select(item => item.Message).Append(Walk(1)).Append(On("status", "")));
        db.Receive(bad.Select(item => item.Message));

        Assert.HasCount(1, db.Walks());
        List<string> reasons = db.Texts("SELECT reason FROM rejected");
        Assert.HasCount(bad.Length, reasons);
        foreach (var expected in bad.CountBy(item => item.Reason))
        {
            Assert.AreEqual(expected.Value, reasons.Count(reason => reason.Contains(expected.Key)), expected.Key);
        }

        Assert.AreEqual(65_536, db.Database.Session.Number("SELECT max(length(payload)) FROM rejected"));
    }

    [TestMethod]
    [BothEngines]
    public async Task ADifferentRecordUnderAStoredIdentityIsStoredOnceUnderAnotherEpoch(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Walk(1), Events(1));

        StoreCounts tally = db.Receive(Walk(1, v: 700), Events(1, T0 - 86_400_000));
        StoreCounts again = db.Receive(Walk(1), Walk(1, v: 700), Events(1, T0 - 86_400_000));

        Assert.AreEqual(new StoreCounts(Messages: 2, Walks: 1, Batches: 1), tally);
        Assert.AreEqual(new StoreCounts(Messages: 3, Repeats: 3), again);
        Assert.AreEqual(1023, db.Walks().Single(walk => walk.Epoch == Epoch).SpeedMmS);
        Assert.AreEqual(700, db.Walks().Single(walk => walk.Epoch != Epoch).SpeedMmS);
        Assert.Contains("uses seq again from 1", db.Warnings.Single());
    }

    [TestMethod]
    [BothEngines]
    public async Task AWalkKeepsItsTagAlsoThroughBeingSetAside(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(On("walk", Walk(1).Payload.Replace("}", ""","tag":"0badcafe"}""")), Walk(2));

        RejectedTable.Withdraw(
            db.Database.Session, new Quarantine(new StreamKey(Home, StreamKey.Walks, Epoch), Quarantine.Copied, T0), Epoch);
        Assert.IsEmpty(db.Walks());
        SetAsideAdmin.Take(db.Database.Session, Home, Epoch, Home);

        Assert.AreSequenceEqual(["0badcafe", null], db.Walks().Select(walk => walk.Tag));
    }

    [TestMethod]
    [BothEngines]
    public async Task AFailedTransactionLeavesNothing(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Database.Session.Execute("ALTER TABLE status RENAME TO away");

        Assert.ThrowsExactly<JobFailedException>(() => db.Receive(Walk(1), Status("online")));

        Assert.IsEmpty(db.Walks());
    }

    [TestMethod]
    [BothEngines]
    public async Task AHomesNameStaysText(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        const string Odd = "x'); DROP TABLE walks; -- $1 {rows} 家";

        db.Receive(Walk(2, Odd), Health(home: Odd));

        Assert.HasCount(1, db.Walks(Odd));
        Assert.AreEqual(Odd, db.Chase().Single().Key.Home);
    }

    [TestMethod]
    [BothEngines]
    public async Task LineChangesAreFoundInWhateverOrderHealthArrives(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.NowMs = T0 + 100;
        static (string, string) Line(int ms, string line) => Health(t: T0 + ms, more: $",\"line\":{line},\"version\":\"v{ms}\"");

        db.Receive(Line(0, "null"), Line(1, "\"a\""), Line(2, "\"a\""));
        db.Receive(Line(4, "\"b\""));
        db.Receive(Line(6, "\"c\""), Line(7, "\"b\""), Line(8, "\"b\""));
        db.Receive(Line(3, "\"b\""));

        Assert.AreSequenceEqual([T0 + 3, T0 + 6, T0 + 7], db.Database.ReadHistory(new(Home, [])).LineChangesUtcMs);
        Assert.AreEqual("v8", db.Status().Version);
    }
}
