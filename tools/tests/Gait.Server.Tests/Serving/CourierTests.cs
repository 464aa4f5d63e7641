using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Time;
using Gait.Server.Delivering;
using Gait.Simulation.Homes;
using NodaTime;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class CourierTests
{
    private const long YearMs = 365 * LocalCalendar.DayMs;

    private static readonly DigestSchedule FromSeven = new(new LocalTime(7, 0), DateTimeZone.Utc);

    [TestMethod]
    [BothEngines]
    public async Task ARefusedAlarmIsTriedAgainAndHoldsUpNoOther(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var channel = new Recorder { Refuses = alarm => alarm.Home == "a" };
        Sending sending = service.SendingBy(channel);
        service.Raise([channel], "a", "b");

        service.Steps(sending, 5);
        Assert.AreEqual("a b", channel.Tried);

        channel.Refuses = _ => false;
        db.NowMs += MinuteMs;
        service.Steps(sending, 5);
        service.Steps(service.SendingBy(channel), 5);
        Assert.AreEqual("a b a", channel.Tried);
    }

    [TestMethod]
    public async Task AnAttemptWhoseInstanceDiedIsMadeAgainByAnother()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        var dying = new Recorder { Refuses = _ => throw new InvalidOperationException("Killed.") };
        service.Raise([dying], "a");
        Assert.ThrowsExactly<InvalidOperationException>(() => service.Steps(service.SendingBy(dying), 1));

        var channel = new Recorder();
        Sending other = service.SendingBy(channel);
        service.Steps(other, 2);
        Assert.IsEmpty(channel.Attempts);
        db.NowMs += Courier.LeaseMs;
        service.Steps(other, 2);
        Assert.AreEqual("a", channel.Tried);
    }

    [TestMethod]
    [BothEngines]
    public async Task ThereIsOneDigestADayAcrossRestarts(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var channel = new Recorder { Digest = FromSeven };
        void Wait(int hours)
        {
            service.Step(hours * LocalCalendar.HourMs);
            service.Steps(service.SendingBy(channel), 3);
        }

        service.Raise([channel], "a", "b");
        Wait(1);
        service.Raise([channel], "c");
        Wait(1);
        service.Raise([channel], "d");
        Wait(20);
        Assert.AreEqual("a+b", channel.Tried);

        Wait(1);
        Wait(24);
        Assert.AreEqual("a+b c+d", channel.Tried);
    }

    [TestMethod]
    [BothEngines]
    public async Task HomesTakeTurnsSoThatOneWithManyAlarmsHoldsUpNoOther(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var channel = new Recorder();
        Sending sending = service.SendingBy(channel);
        service.Raise([channel], [.. Enumerable.Repeat("m", 50)]);
        service.Steps(sending, 2);

        db.NowMs += MinuteMs;
        service.Raise([channel], "a", "z");
        service.Steps(sending, 4);

        Assert.AreEqual("m m z a m m", channel.Tried);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task NothingWaitsForADateThatAWrongClockGaveIt(bool isDigest)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        var channel = new Recorder { Digest = isDigest ? FromSeven : null };
        Sending sending = service.SendingBy(channel);
        void RaiseAndWait(string home, long waitMs)
        {
            service.Raise([channel], home);
            db.NowMs += waitMs;
            service.Steps(sending, 3);
        }

        db.NowMs += YearMs;
        RaiseAndWait("sent", MinuteMs);
        channel.Refuses = _ => true;
        RaiseAndWait("failed", LocalCalendar.DayMs);
        channel.Refuses = _ => false;

        db.NowMs -= YearMs;
        service.Steps(sending, 3);
        Assert.AreEqual("sent failed failed", channel.Tried);

        RaiseAndWait("later", MinuteMs);
        Assert.AreEqual(isDigest ? "sent failed failed" : "sent failed failed later", channel.Tried);
    }

    [TestMethod]
    [BothEngines]
    public async Task ARetiredHomesWaitingAlarmsAreNeverSent(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var channel = new Recorder { Digest = FromSeven };
        Sending sending = service.SendingBy(channel);
        db.Database.StoreHome(SampleHomes.Line("gone"));
        service.Raise([channel], "gone", "stays");
        service.Steps(sending, 1);

        db.Database.RetireHome("gone");
        db.NowMs += LocalCalendar.DayMs;
        service.Steps(sending, 2);
        db.Database.ReinstateHome("gone");
        db.NowMs += LocalCalendar.DayMs;
        service.Steps(sending, 2);

        Assert.AreEqual("stays", channel.Tried);
    }

    [TestMethod]
    [BothEngines]
    public async Task MailThatAnEarlierReleaseSentIsNotRepeatedAndWhatWaitedReachesEachRecipient(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var earlier = new Recorder("mail");
        service.Raise([earlier], "sent");
        service.Steps(service.SendingBy(earlier), 1);
        service.Raise([earlier], "waiting");

        Recorder[] recipients = [new("mail:ann@example.org"), new("mail:bob@example.org")];
        service.Steps(service.SendingBy(recipients), 3);

        Assert.AreEqual("waiting, waiting", string.Join(", ", recipients.Select(recipient => recipient.Tried)));
        Assert.AreEqual(0, db.Count("deliveries WHERE sent_ms IS NULL"));
    }
}
