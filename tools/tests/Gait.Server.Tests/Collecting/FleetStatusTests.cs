using Gait.Data.Tests.Support;
using Gait.Model.Records;
using Gait.Server.Fleet;
using static Gait.Data.Tests.Support.Wire;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class FleetStatusTests
{
    [TestMethod]
    [BothEngines]
    public async Task TheWorstComeFirst(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Database.AddFirings("a-imported", [new Firing(T0, "hall")]);
        db.Receive(
            Health(home: "a-well", more: ""","uptimeS":600,"sensors":{"line1":5,"line2":null}"""),
            Health(home: "b-alert", more: ""","alerts":[{"name":"of-a-later-release","sensor":"door"}]"""),
            Walk(3, "c-missing"),
            Health(home: "d-backlog", next: 8, backlog: 7),
            Health(home: "e-battery", more: ""","alerts":[{"name":"low-battery","sensor":"door"}]"""),
            Health(home: "f-silent", more: ""","uptimeS":99999,"sensors":{"a":90000,"b":null,"c":5}"""
                + ""","alerts":[{"name":"line-sensor-missing","sensor":"d"}]"""),
            Health(home: "g-deaf", more: ""","alerts":[{"name":"receiver-silent"}]"""),
            Status("online", "h-offline"),
            Status("offline", "h-offline"));

        Assert.AreSequenceEqual(
            [
                "h-offline Offline offline",
                "g-deaf Online receiver-silent",
                "f-silent Online silent: a, b, d",
                "e-battery Online low battery: door",
                "d-backlog Online backlog: 7 walks",
                "c-missing Unknown missing: 2 walks",
                "b-alert Online of-a-later-release (door)",
                "a-imported Imported ",
                "a-well Online ",
            ],
            FleetStatus.Read(db.Database, db.NowMs).Homes
                .Select(home => $"{home.Home} {home.State} {string.Join("; ", home.Problems())}"));
    }

    [TestMethod]
    [BothEngines]
    public async Task ALostStatusMessageDoesNotMislead(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Status("online"), Health());
        db.NowMs += 31 * 60_000;
        Assert.AreEqual(GatewayState.Quiet, db.Status().State);

        db.Receive(Status("offline"), Health(t: db.NowMs - 1000));
        Assert.AreEqual(GatewayState.Offline, db.Status().State);

        db.NowMs += 600_000;
        db.Receive(Health(t: db.NowMs));
        Assert.AreEqual(GatewayState.Online, db.Status().State);
    }
}
