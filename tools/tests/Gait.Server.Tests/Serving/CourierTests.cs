using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using NodaTime;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class CourierTests
{
    [TestMethod]
    [BothEngines]
    public async Task ARefusedAlarmIsTriedAgainAndHoldsUpNoOther(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var channel = new Recorder { Refuses = alarm => alarm.Home == "a" };
        Courier courier = service.CourierOf(channel);
        Raise(db, service, "a");
        Raise(db, service, "b");

        Steps(db, courier, 5);
        Assert.AreEqual("a b", string.Join(' ', channel.Tried));

        channel.Refuses = _ => false;
        db.NowMs += MinuteMs;
        Steps(db, courier, 5);
        Steps(db, service.CourierOf(channel), 5);
        Assert.AreEqual("a b a", string.Join(' ', channel.Tried));
    }

    [TestMethod]
    public async Task AnAttemptWhoseInstanceDiedIsMadeAgainByAnother()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        Raise(db, service, "a");
        var dying = new Recorder { Refuses = _ => throw new InvalidOperationException("Killed.") };
        Assert.ThrowsExactly<InvalidOperationException>(() => Steps(db, service.CourierOf(dying), 1));

        var channel = new Recorder();
        Courier other = service.CourierOf(channel);
        Steps(db, other, 2);
        Assert.IsEmpty(channel.Tried);
        db.NowMs += Courier.LeaseMs;
        Steps(db, other, 2);
        Assert.AreEqual("a", channel.Tried.Single());
    }

    [TestMethod]
    [BothEngines]
    public async Task ThereIsOneDigestADayAcrossRestarts(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        var service = new SteppedService(db);
        var channel = new Recorder { Digest = new DigestSchedule(new LocalTime(7, 0), DateTimeZone.Utc) };
        void Wait(int hours)
        {
            service.Step(hours * LocalCalendar.HourMs);
            Steps(db, service.CourierOf(channel), 3);
        }

        Raise(db, service, "a");
        Raise(db, service, "b");
        Wait(1);
        Raise(db, service, "c");
        Wait(1);
        Raise(db, service, "d");
        Wait(20);
        Assert.AreEqual("a+b", string.Join(' ', channel.Tried));

        Wait(1);
        Wait(24);
        Assert.AreEqual("a+b c+d", string.Join(' ', channel.Tried));
    }

    private static void Raise(TestDatabase db, SteppedService service, string home) =>
        new AlarmLedger(db.Database.Session, home, DateTimeZone.Utc, db.NowMs, db.NowMs, service.Options.Channels)
            .NoteAnalysed([new Condition(Catalogue.Slowing) { Evidence = "Slower." }]);

    private static void Steps(TestDatabase db, Courier courier, int count)
    {
        for (int step = 0; step < count; step++)
        {
            courier.Step(db.Database, CancellationToken.None);
        }
    }

    private sealed class Recorder : IChannel
    {
        public string Name => MqttChannel.Word;

        public DigestSchedule? Digest { get; init; }

        public Func<Alarm, bool> Refuses { get; set; } = _ => false;

        public List<string> Tried { get; } = [];

        public Task<string?> TrySendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
        {
            Tried.Add(string.Join('+', alarms.Select(alarm => alarm.Home)));
            return Task.FromResult(alarms.Any(Refuses) ? "Refused." : null);
        }
    }
}
