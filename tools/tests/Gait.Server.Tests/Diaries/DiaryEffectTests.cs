using Gait.Analysis;
using Gait.Analysis.Episodes;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Conditions;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Tests.Serving;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;
using NodaTime;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Diaries;

/// <summary>
/// What the diary does to the analyses and the alarms. Most cases are also run without their entry, to show that it matters.
/// </summary>
[TestClass]
internal sealed class DiaryEffectTests
{
    private const int Leaves = 60;
    private const int Returns = 81;
    private const string Unheard = ""","alerts":[{"name":"receiver-silent"}],"sensors":{"line1":200000}""";

    [TestMethod]
    [DataRow("dates", 90, "")]
    [DataRow("exclude", 90, "")]
    [DataRow("dates", 72, "slowing")]
    [DataRow("open", 90, "")]
    [DataRow("none", 90, "receiver-silent no-walks")]
    public async Task AKnownStayWithARelativeCallingRaisesNoAlarmAndASlowingOnReturnDoes(string listed, double returnsAtCmS, string causes)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        static bool IsAway(int day) => day is >= Leaves and < Returns;
        Walk[] walks =
        [
            .. (Calm with
            {
                SpeedCmS = day => IsAway(day) ? 125 : day < Leaves ? 90 : returnsAtCmS,
                WalksPerDay = day => !IsAway(day) ? 12 : day % 5 == 4 ? 6 : 0,
            }).Draw(days: Returns + 14, seed: 5).Walks,
        ];
        var stay = new DateInterval(Day(Leaves), Day(Returns - 1));
        db.Database.StoreHome(SampleHomes.Line() with { ExcludedDates = listed == "exclude" ? [stay] : [] });
        if (listed is "dates" or "open")
        {
            DiaryTable.Add(db.Database.Session, Wire.Home, new DiaryEntry(DiaryKind.Away, stay.Start, listed == "open" ? null : stay.End));
        }

        var service = new SteppedService(db);
        long storedMs = 0;
        foreach (int day in Enumerable.Range(Leaves - 2, Returns + 16 - Leaves))
        {
            db.NowMs = WalkSeries.StartOfDayUtcMs(day) + (12 * LocalCalendar.HourMs);
            db.Database.AddWalks(Wire.Home, walks.Where(walk => walk.UtcMs > storedMs && walk.UtcMs <= db.NowMs));
            storedMs = db.NowMs;
            db.Receive(Wire.Health(t: db.NowMs, more: IsAway(day - 1) && IsAway(day) ? Unheard : ""));
            service.Step();
            if (day == Leaves + 10 && listed != "none")
            {
                Assert.StartsWith("away", db.Status().Problems().Single());
                Assert.IsFalse(db.Status().NeedsAttention);
            }
        }

        string[] raised = [.. service.Alarms.Where(alarm => alarm.Home == Wire.Home).Select(alarm => alarm.Cause.Name).Distinct()];
        Assert.AreEqual(
            causes, string.Join(' ', listed == "none" ? raised.Take(2) : raised.Except(["dip"])), string.Join(' ', service.Alarms));
        Assert.AreEqual(causes == "", raised.Length == 0);
        Assert.IsNull(db.Status().Away);
    }

    [TestMethod]
    [BothEngines]
    public async Task ASilentGatewayIsToldDuringAStayAndSoIsAResidentWhoIsNotBackAfterIt(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Store(db.Database, Calm.Draw(Leaves, seed: 5));
        DiaryTable.Add(db.Database.Session, Wire.Home, new DiaryEntry(DiaryKind.Away, Day(Leaves), Day(Returns - 1)));
        string[] KindsAt(int day, bool heard)
        {
            db.NowMs = WalkSeries.StartOfDayUtcMs(day);
            db.Receive(Wire.Health(t: db.NowMs));
            db.NowMs += heard ? 0 : LocalCalendar.HourMs;
            return [.. db.Status().Live.Select(condition => condition.Kind.Name)];
        }

        Assert.AreSequenceEqual(["gateway-silent"], KindsAt(Leaves + 10, heard: false));
        Assert.IsEmpty(KindsAt(Returns + 1, heard: true));
        Assert.AreSequenceEqual(["no-walks"], KindsAt(Returns + 4, heard: true));
    }

    [TestMethod]
    [BothEngines]
    public async Task AnEntryEndsAnAlarmAtOnceAndRemovingItBringsTheAlarmBack(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        Store(db.Database, Slowing(Wire.Home, from: 60, days: 70));
        db.NowMs = WalkSeries.StartOfDayUtcMs(70);
        var service = new SteppedService(db);
        var guests = new DiaryEntry(DiaryKind.Guests, Day(60), Day(69));
        bool Stands() => service.Alarms.Any(alarm => alarm is { Kind: AlarmKind.Slowing, Ended: null });
        service.Step();
        Assert.IsTrue(Stands());

        DiaryTable.Add(db.Database.Session, Wire.Home, guests);
        service.Step(MinuteMs);
        Assert.IsFalse(Stands());

        DiaryTable.Remove(db.Database.Session, Wire.Home, guests.Id, "ann");
        service.Step(MinuteMs);
        Assert.IsTrue(Stands());
    }

    [TestMethod]
    public void AMoveIsNoSlowingAndNoFallInWalksButALaterSlowingIs()
    {
        HomeHistory history = (Calm with { SpeedCmS = day => day < 60 ? 90 : day < 120 ? 75 : 60, WalksPerDay = day => day < 60 ? 20 : 9 })
            .Draw(days: 140, seed: 2);
        HomeHistory early = history with { Walks = [.. history.Walks.Where(walk => WalkSeries.DayOf(walk) < 120)] };
        DiaryEntry[] moved = [new(DiaryKind.Moved, Day(60), Day(60))];

        Assert.AreEqual(VerdictKind.Slower, new HomeAnalyses(early).Changes.Verdict.Kind);
        Assert.IsEmpty(new HomeAnalyses(early with { Diary = moved }).Conditions);
        Episode step = new HomeAnalyses(history with { Diary = moved }).Changes.Episodes.Single(episode => episode.IsSlowing);
        Assert.AreEqual(120, WalkSeries.DayOf(step.From), 2);
    }

    [TestMethod]
    public void StaffHoursAreLeftOutAndTheRestOfThoseDaysCounts()
    {
        HomeHistory history = Calm.Draw(days: 30, seed: 2);
        var staff = new DiaryEntry(DiaryKind.Staff, Day(10), Day(19)) { Hours = TypedEntry.HoursOf("21:00-9:30") };
        var analyses = new HomeAnalyses(history with { Diary = [staff] });
        TimeRange[] hours = [.. staff.Ranges(analyses.Everyone.Calendar)];
        bool InHours(long? utcMs) => hours.Any(range => range.Contains(utcMs.GetValueOrDefault()));

        Assert.IsGreaterThan(15, history.Walks.Count(walk => InHours(walk.UtcMs)));
        Assert.IsFalse(analyses.Observations.Walks.Any(walk => InHours(walk.UtcMs)));
        Assert.AreEqual(30, analyses.Changes.DaysWithWalks);
    }

    [TestMethod]
    public void ANightCarerDoesNotMakeTheResidentsWalksSeemDoubled()
    {
        HomeHistory history = (Calm with { WalksPerDay = _ => 20 }).Draw(days: 90, seed: 2);
        var staff = new DiaryEntry(DiaryKind.Staff, Day(60), Day(89)) { Hours = TypedEntry.HoursOf("22:00-07:00") };

        var analyses = new HomeAnalyses(history with { Diary = [staff] });

        Assert.IsEmpty(analyses.Conditions, string.Join(' ', analyses.Conditions.Select(condition => condition.Evidence)));
        Assert.AreEqual(15.0 / 16, analyses.Household.Residents.Single().Days.Single(day => day.Date == Day(70)).ObservedShare);
    }

    [TestMethod]
    public void TheVerdictDatesAStayAsTheDiaryDoes()
    {
        HomeHistory history = Calm.Draw(days: Returns, seed: 2) with { Diary = [new(DiaryKind.Away, Day(Leaves), Day(Returns))] };

        Assert.Contains("away since 1 May 2026", new HomeAnalyses(history).Changes.Verdict.Headline);
    }

    [TestMethod]
    public void AFallIsNamedBesideTheSlowingThatFollowsItWithoutItsNote()
    {
        DiaryEntry[] diary = [new(DiaryKind.Aid, Day(20), Day(20)), new(DiaryKind.Fall, Day(58), Day(58)) { Note = "Mrs Jansen slipped" }];

        Condition slowing = new HomeAnalyses(Slowing(Wire.Home, from: 60, days: 80) with { Diary = diary }).Conditions
            .Single(condition => condition.Kind == Catalogue.Slowing);

        Assert.EndsWith(" The diary has: fall, 29 April 2026.", slowing.Evidence);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AResidentWhoseComingOrGoingIsInTheDiaryRaisesNothing(bool arrives)
    {
        RealisticSeries partner = Calm with { SpeedCmS = _ => 55, WalksPerDay = day => day >= 60 == arrives ? 12 : 0 };
        HomeHistory history = new SimulatedHousehold(Calm with { SpeedCmS = _ => 95 }) { Partner = partner }.Draw(days: 85, seed: 1);
        DiaryEntry[] diary = [new(arrives ? DiaryKind.ResidentArrives : DiaryKind.ResidentLeaves, Day(60), Day(60))];

        var told = new HomeAnalyses(history with { Diary = diary });

        Assert.Contains(Catalogue.Household, new HomeAnalyses(history).Conditions.Select(condition => condition.Kind));
        Assert.IsEmpty(told.Conditions, string.Join(' ', told.Conditions.Select(condition => condition.Evidence)));
        Assert.HasCount(arrives ? 2 : 1, told.Household.Residents.Where(resident => resident.GoneSince is null));
    }

    [TestMethod]
    [BothEngines]
    public async Task TheCollectorRecordsACheckAndANewBoard(Engine engine)
    {
        using TestDatabase db = await TestDatabase.CreateAsync(engine);
        db.Receive(Wire.Health(more: ""","boot":1,"uptime":60"""), Wire.Reply(1, """ "ok":true,"detail":"listening" """));
        db.NowMs += 4 * MinuteMs;
        db.Receive(Wire.Reply(2, """ "ok":true,"detail":"no longer listening" """));
        db.NowMs += LocalCalendar.DayMs;
        db.Receive(Wire.Walks(1, 2, 3, 600));
        db.Receive(Wire.Health(t: db.NowMs, epoch: "0000beef", more: ""","boot":1,"uptime":60"""));

        HomeHistory history = db.Database.ReadHistory(db.Database.HomeOrStandIn(Wire.Home));
        Assert.AreSequenceEqual(
            ["test-walks 2026-03-02, 08:15-08:20", "board 2026-03-03"], history.Diary.Select(entry => $"{entry.Kind} {entry.When}"));
        Assert.AreEqual(600, new HomeAnalyses(history, keepFlagged: true).Observations.Walks.Single().Source.Seq);
    }

    private static LocalDate Day(int day) => WalkSeries.Start.PlusDays(day);
}
