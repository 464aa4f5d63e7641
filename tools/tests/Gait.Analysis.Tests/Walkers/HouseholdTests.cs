using System.Text.Json;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Episodes;
using Gait.Analysis.Visits;
using Gait.Analysis.Walkers;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Analysis.Tests.Walkers;

[TestClass]
internal sealed class HouseholdTests
{
    private const int EventDay = 60;
    private const int Days = 110;
    private const double ToleranceCmS = 3;

    private static readonly SimulatedHousehold Alone = new(At(61));
    private static readonly SimulatedHousehold Couple = new(At(55)) { Partner = At(95) };

    [TestMethod]
    public void ACoupleIsFoundUnaidedAndEachKeepsTheirOwnSpeed()
    {
        Household household = Run(Couple with { Resident = At(55, after: 45) });

        CollectionAssert.AreEqual(new[] { "slower", "faster" }, household.Residents.Select(resident => resident.Name).ToArray());
        AssertSpeeds(55, 45, household.Residents[0]);
        AssertSpeeds(95, 95, household.Residents[1]);
        Assert.IsEmpty(household.Changes);
        Assert.IsNull(household.Doubt);
    }

    [TestMethod]
    [DataRow(55, 95, "faster")]
    [DataRow(95, 55, "slower")]
    public void APartnerWhoLeavesIsToldAndChangesNoSpeed(double stays, double leaves, string name)
    {
        Household household = Run(new(At(stays)) { Partner = At(leaves) with { WalksPerDay = day => day < EventDay ? 18 : 0 } });

        AssertTold(HouseholdChangeKind.WalkerLeft, household);
        Assert.AreEqual(name, household.Changes[0].Resident);
        Assert.AreEqual(name, household.Residents.Single(resident => resident.GoneSince is not null).Name);
        AssertSpeeds(stays, stays, household.Residents.Single(resident => resident.GoneSince is null));
    }

    [TestMethod]
    [DataRow(55, 95)]
    [DataRow(95, 55)]
    public void ANewcomerLeavesTheFirstResidentsBaseline(double first, double newcomer)
    {
        Household household = Run(new(At(first)) { Partner = At(newcomer) with { WalksPerDay = day => day < EventDay ? 0 : 18 } });

        AssertTold(HouseholdChangeKind.WalkerCame, household);
        Assert.HasCount(2, household.Residents);
        AssertSpeeds(first, first, household.Residents.Single(resident => resident.Days[0].Date == WalkSeries.Start));
    }

    [TestMethod]
    public void ASlowingOnTheDayThatAFasterSpouseMovesInIsTheFirstResidents()
    {
        RealisticSeries spouse = At(98) with { WalksPerDay = day => day < EventDay ? 0 : 18, Variation = _ => 0.11 };

        Household household = Run(new(At(82, after: 68) with { Variation = _ => 0.13 }) { Partner = spouse });

        AssertSpeeds(82, 68, household.Residents.Single(resident => resident.Name == "slower"));
    }

    [TestMethod]
    public void ASurvivorWhoFallsToTheDeadPartnersPaceHasSlowed()
    {
        Household household = Run(new(At(95, after: 55)) { Partner = At(55) with { WalksPerDay = day => day < 30 ? 18 : 0 } });

        AssertSpeeds(95, 55, household.Residents.Single(resident => resident.GoneSince is null));
    }

    [TestMethod]
    public void ACarerWhoComesMoreOftenIsLeftOutAndTold()
    {
        Household household = Run(new(At(61, after: 50)) { Callers = [Caller.GrowingCarer(20)] });

        AssertSpeeds(61, 50, household.Residents.Single());
        Assert.IsTrue(household.Changes is [{ Kind: HouseholdChangeKind.MoreCompany }, ..]);
        Assert.AreEqual(15, household.Company.TakeLast(20).Average(day => day.Walks), 2.5);
        Assert.IsTrue(household.Visits.Visits.Count > 100 && household.Visits.Visits.All(visit => visit.SeenBy == VisitSign.Line));
    }

    [TestMethod]
    public void ARobotThatArrivesIsCompany()
    {
        Household household = Run(Alone with { Callers = [Caller.Robot(day => day >= EventDay)] });

        AssertSpeeds(61, 61, household.Residents.Single());
        AssertTold(HouseholdChangeKind.MoreCompany, household);
    }

    [TestMethod]
    public void ADogIsNoResident()
    {
        Household household = Run(Alone with { DogShare = day => day < EventDay ? 0.25 : 0 });

        Assert.IsNull(household.Residents.Single().Name);
        AssertSpeeds(61, 61, household.Residents[0]);
        AssertTold(HouseholdChangeKind.WalkerLeft, household);
        Assert.IsGreaterThan(
            150, household.CompanyKinds.Where((kind, walk) => kind == CompanyKind.OtherWalker && household.ResidentWeights[walk] < 0.5)
                .Count());
    }

    [TestMethod]
    public void GoodAndBadHoursAndSlowNightsAreOnePerson()
    {
        Household badHours = Run(new(At(80)) { BadHoursShare = day => day < EventDay ? 0.25 : 0.5 });
        Household nights = Run(Alone with { NightShare = day => day < EventDay ? 0.05 : 0.35 });

        AssertSpeeds(71, 62, badHours.Residents.Single());
        AssertSpeeds(61, 57, nights.Residents.Single());
        Assert.IsNull(badHours.Doubt ?? nights.Doubt);
    }

    [TestMethod]
    public void ABusyResidentsSuddenSlowingIsNotTakenForCompany() =>
        AssertSpeeds(95, 45, Run(new(At(95, after: 45) with { WalksPerDay = _ => 120 })).Residents.Single());

    [TestMethod]
    public void WalkersWhoCannotBeToldApartLeaveADoubt()
    {
        RealisticSeries alike = At(66) with { WalksPerDay = day => day < EventDay ? 0 : 18 };

        Assert.Contains("doubled", Run(Alone with { Partner = alike }).Doubt!.Reason);
        Assert.IsNotNull(Run(Alone with { Partner = At(66), StatedResidents = 2 }).Doubt);
    }

    // A cat's eight passes can be lost in the resident's own ups and downs, as they are with the first seed.
    [TestMethod]
    public void ACatLeavesADoubtInMostHomes()
    {
        SimulatedHousehold life = Alone with { Callers = [Caller.Cat(day => day >= EventDay)] };

        IEnumerable<Doubt?> doubts = Enumerable.Range(1, 5).Select(seed => new HomeAnalyses(life.Draw(Days, seed)).Household.Doubt);

        Assert.IsGreaterThanOrEqualTo(4, doubts.Count(doubt => doubt?.Reason.Contains("at night", StringComparison.Ordinal) == true));
    }

    [TestMethod]
    public void ACatSeldomRaisesASlowingAndItsDoubtIsSaidOnce()
    {
        SimulatedHousehold life = Alone with { Callers = [Caller.Cat(day => day >= EventDay)] };

        ChangesResult[] homes = [.. Enumerable.Range(1, 8).Select(seed => new HomeAnalyses(life.Draw(Days, seed)).Changes)];

        Assert.IsLessThanOrEqualTo(2, homes.Count(home => home.Changes.Any(change => change.Size < 0)));
        Assert.AreEqual(1, homes.Max(home => home.Verdict.Headline.Split("extra walks").Length - 1));
    }

    [TestMethod]
    public void ASlowingLongAfterACatCameIsRaised()
    {
        RealisticSeries resident = At(61) with { SpeedCmS = day => day < Days ? 61 : 46 };
        SimulatedHousehold life = new(resident) { Callers = [Caller.Cat(day => day >= EventDay)] };

        ChangesResult home = new HomeAnalyses(life.Draw(Days + 14, seed: 2)).Changes;

        Assert.IsTrue(home.Changes.Any(change => change.Size < 0 && WalkSeries.DayOf(change.Detected) >= Days));
        Assert.AreEqual(VerdictKind.Slower, home.Verdict.Kind);
    }

    [TestMethod]
    public void SomeoneWhoMindsTheHouseIsNotTheResident()
    {
        const int BackDay = EventDay + 15;
        static bool IsAway(int day) => day is >= EventDay and < BackDay;
        SimulatedHousehold life = new(At(61, after: 48) with { WalksPerDay = day => IsAway(day) ? 0 : 18 })
        {
            Partner = At(100) with { WalksPerDay = day => IsAway(day) ? 12 : 0 },
        };

        Verdict meanwhile = new HomeAnalyses(life.Draw(BackDay, seed: 1)).Changes.Verdict;
        ChangesResult later = new HomeAnalyses(life.Draw(Days, seed: 1)).Changes;

        Assert.AreEqual(VerdictKind.CannotTell, meanwhile.Kind);
        Assert.Contains("too fast to be the resident's", meanwhile.Headline);
        Assert.AreEqual(-0.13, later.Changes.Single().Review.Size, 0.03);
    }

    [TestMethod]
    public void ALikePartnerWhoLeavesMakesNobodyFaster()
    {
        SimulatedHousehold life = new(At(84)) { Partner = At(66) with { WalksPerDay = day => day < EventDay ? 18 : 0 } };

        Assert.AreNotEqual(VerdictKind.Faster, new HomeAnalyses(life.Draw(Days, seed: 1)).Changes.Verdict.Kind);
    }

    [TestMethod]
    public void APartnerWhoIsJustBackGetsNoAllClear()
    {
        SimulatedHousehold life = Couple with { Resident = At(55) with { WalksPerDay = day => day is >= EventDay and < 80 ? 0 : 18 } };

        ChangesResult home = new HomeAnalyses(life.Draw(83, seed: 1)).Changes;

        Assert.AreEqual(VerdictKind.CannotTell, home.Residents.Single(resident => resident.Name == "slower").Verdict.Kind);
    }

    [TestMethod]
    public void WalksThatFalseTriggersCouldHaveMadeAreNoNewcomer()
    {
        const long HalfDayMs = 12 * 3_600_000;
        HomeHistory sound = Alone.Draw(Days, seed: 1);
        IEnumerable<Walk> invented = sound.Walks.Where(walk => WalkSeries.DayOf(walk) >= EventDay)
            .Select(walk => walk with { UtcMs = walk.UtcMs - HalfDayMs, Flags = WalkFlag.MayBeChance | WalkFlag.TimingUncertain });

        Household household = new HomeAnalyses(sound with { Walks = [.. sound.Walks.Concat(invented).OrderBy(walk => walk.UtcMs)] }).Household;

        Assert.IsNull(household.Doubt);
        Assert.IsEmpty(household.Changes);
    }

    [TestMethod]
    public void AHomeFileThatSaysOneIsBelieved() => Assert.HasCount(1, Run(Couple with { StatedResidents = 1 }).Residents);

    [TestMethod]
    public void ARecalibrationMovesBothOfACoupleAndNobodyComesOrGoes()
    {
        HomeHistory history = new SimulatedHousehold(At(55, after: 70)) { Partner = At(95, after: 121) }.Draw(Days, seed: 1);

        Household household = new HomeAnalyses(history with { LineChangesUtcMs = [WalkSeries.StartOfDayUtcMs(EventDay)] }).Household;

        Assert.IsEmpty(household.Changes);
        AssertSpeeds(55, 70, household.Residents[0]);
        Assert.AreEqual(1, household.Residents[0].Days[^1].Setup);
    }

    [TestMethod]
    public void LaterDaysChangeNoEarlierOne()
    {
        SimulatedHousehold life = Couple with
        {
            Partner = At(95) with { WalksPerDay = day => day < EventDay ? 18 : 0 },
            Callers = [Caller.Cleaner with { SpeedCmS = 150 }],
        };

        ResidentDay[] early = [.. new HomeAnalyses(life.Draw(EventDay + 3, seed: 1)).Household.Residents[0].Days];

        CollectionAssert.AreEqual(early, Run(life).Residents[0].Days.Take(early.Length).ToArray());
    }

    [TestMethod]
    public void StatedCompanyIsLeftOutWhateverItsSpeed()
    {
        var everyone = new Observations(Alone.Draw(30, seed: 1));
        long noonUtcMs = WalkSeries.StartOfDayUtcMs(20) + (12 * LocalCalendar.HourMs);
        var hints =
            new HouseholdHints { KnownCompany = new TimeRanges([new TimeRange(noonUtcMs, noonUtcMs + (8 * LocalCalendar.HourMs))]) };

        Household household = WalkerStage.Run(everyone, [], hints);

        Assert.AreEqual(0.5, household.Residents[0].Days[20].ObservedShare);
        Assert.AreEqual(
            everyone.Walks.Count(walk => hints.KnownCompany.Contains(walk.UtcMs)), household.ResidentWeights.Count(weight => weight == 0));
    }

    [TestMethod]
    public void ADaysDigestSurvivesJsonAndNeedsNoOtherDay()
    {
        var simulator = new Simulator(SampleHomes.Flat(), Seed: 1);
        Firing[] firings = [.. simulator.Firings(simulator.Live(new Resident(), 3, WalkSeries.StartOfDayUtcMs(0)))];
        static string Json(RoomDay day) => JsonSerializer.Serialize(day, JsonStyle.Options);
        RoomDay Second(IEnumerable<Firing> some) => new HomeAnalyses(new HomeHistory(simulator.Home, [], [.. some])).RoomDays
            .Single(day => day.Date == WalkSeries.Start.PlusDays(1));

        string digest = Json(Second(firings));

        Assert.AreEqual(digest, Json(Second(firings.Where(firing => firing.UtcMs >= WalkSeries.StartOfDayUtcMs(1)))));
        Assert.AreEqual(digest, Json(JsonSerializer.Deserialize<RoomDay>(digest, JsonStyle.Options)!));
    }

    private static RealisticSeries At(double speedCmS, double? after = null) => new()
    {
        SpeedCmS = day => day < EventDay ? speedCmS : after ?? speedCmS,
        Variation = _ => 0.2,
        WanderSdCmS = 0,
        YearlyCmS = 0,
    };

    private static Household Run(SimulatedHousehold life) => new HomeAnalyses(life.Draw(Days, seed: 1)).Household;

    private static void AssertSpeeds(double beforeCmS, double afterCmS, HomeResident resident)
    {
        double MeanCmS(bool after) =>
            100 * resident.Days.Where(day => (WalkSeries.DayOf(day.Date) >= EventDay) == after).Average(day => day.Speed) ?? 0;
        Assert.AreEqual(beforeCmS, MeanCmS(after: false), ToleranceCmS);
        Assert.AreEqual(afterCmS, MeanCmS(after: true), ToleranceCmS);
    }

    private static void AssertTold(HouseholdChangeKind kind, Household household)
    {
        HouseholdChange change = household.Changes.Single();
        Assert.AreEqual(kind, change.Kind);
        Assert.AreEqual(EventDay, WalkSeries.DayOf(change.Onset), 7);
        Assert.IsInRange(1, 14, Period.DaysBetween(change.Onset, change.Found));
    }
}
