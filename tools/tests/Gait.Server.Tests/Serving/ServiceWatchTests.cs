using System.Net;
using Gait.Data.Tests.Support;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Gait.Testing;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class ServiceWatchTests
{
    [TestMethod]
    [BothEngines]
    public async Task AChannelThatHasFailedForAnHourIsToldOnceOnTheOthers(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var broken = new Recorder { Refuses = _ => true };
        var mail = new Recorder("mail:ann@example.org");
        Sending sending = service.SendingBy(broken);
        using ServiceWatch watch = Watch(db, service, [.. sending.Couriers, .. service.SendingBy(mail).Couriers]);
        async Task RunAsync(int minutes)
        {
            db.NowMs += minutes * MinuteMs;
            service.Steps(sending, 1);
            await watch.LookAsync(CancellationToken.None);
        }

        service.Raise([broken], "h001");
        await RunAsync(0);
        await RunAsync(59);
        Assert.IsEmpty(mail.Attempts);

        await RunAsync(1);
        await RunAsync(30);
        Assert.AreEqual(
            "Sending by mqtt has failed for over an hour, with 1 alarm waiting. Refused.", mail.Attempts.Single().Single().Summary);
        Assert.DoesNotContain(Alarm.Fleet, broken.Tried);

        broken.Refuses = _ => false;
        await RunAsync(10);
        Assert.IsEmpty(watch.Notices);
    }

    [TestMethod]
    public async Task ADatabaseThatCannotBeWrittenIsToldAfterAMinuteUntilAChannelTakesIt()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        var channel = new Recorder { Refuses = _ => true };
        using ServiceWatch watch = Watch(db, service, service.SendingBy(channel).Couriers);
        async Task<int> AttemptsAfterAsync(long waitMs)
        {
            db.NowMs += waitMs;
            await watch.LookAsync(CancellationToken.None);
            return channel.Attempts.Count;
        }

        db.Database.Session.Execute("ALTER TABLE service_state RENAME TO away");
        Assert.AreEqual(0, await AttemptsAfterAsync(0));
        Assert.Contains("service_state", watch.StorageTrouble!);
        Assert.AreEqual(1, await AttemptsAfterAsync(ServiceWatch.DatabaseGraceMs));
        channel.Refuses = _ => false;
        Assert.AreEqual(2, await AttemptsAfterAsync(MinuteMs));
        Assert.AreEqual(2, await AttemptsAfterAsync(MinuteMs));

        db.Database.Session.Execute("ALTER TABLE away RENAME TO service_state");
        await AttemptsAfterAsync(0);
        Assert.IsNull(watch.StorageTrouble);
        Assert.IsEmpty(watch.Notices);
    }

    [TestMethod]
    public async Task AFullDiskShowsOnTheFleetPageAndIsPostedAtOnce()
    {
        using TestDatabase db = await TestDatabase.CreateAsync(Engine.Postgres);
        using var receiver = new Webhook();

        // The server answers every write to this table as it does when its disk is full.
        db.Database.Session.Execute(
            "CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';"
            + "CREATE TRIGGER no_space BEFORE INSERT OR UPDATE ON service_state EXECUTE FUNCTION no_space()");
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db, ["--webhook", receiver.Url]);

        await Eventually.TrueAsync(() => !receiver.Posts.IsEmpty, () => service.Log);
        Assert.Contains("disk is full", receiver.Posts.Single().Body);
        Assert.Contains("disk is full", await service.Client.GetStringAsync("/"));
        Assert.Contains("disk is full", (string)(await service.ListAsync("alarms")).Single()["summary"]!);
        Assert.AreEqual(HttpStatusCode.ServiceUnavailable, await service.StatusAsync("/healthz"));
    }

    private static ServiceWatch Watch(TestDatabase db, SteppedService service, List<Courier> couriers) =>
        new(couriers, () => true, service.Options, service.Time, new ListLog<ServiceWatch>(db.Warnings));
}
