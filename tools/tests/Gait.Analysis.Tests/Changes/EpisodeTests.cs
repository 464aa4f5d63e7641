using Gait.Analysis.Changes;
using Gait.Analysis.Days;
using Gait.Analysis.Episodes;
using Gait.Analysis.Tests.Common;
using Gait.Analysis.Walkers;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Analysis.Tests.Changes;

/// <summary>Lives to which more than one thing happens. The days do not wander, so that each test shows its own story alone.</summary>
[TestClass]
internal sealed class EpisodeTests
{
    private static readonly RealisticSeries Calm = new() { SpeedCmS = _ => 80, Variation = _ => 0.15, WanderSdCmS = 0, YearlyCmS = 0 };

    [TestMethod]
    public void ASecondStayInHospitalComesFirstAndIsRaised()
    {
        ChangesResult result = Run(Calm with
        {
            SpeedCmS = day => day < 70 ? 85 : day < 260 ? 85 - (25 * Math.Exp((70 - day) / 25.0)) : 65,
            WalksPerDay = day => day is (>= 58 and < 70) or (>= 248 and < 260) ? 0 : 18,
        }, days: 280);

        Assert.AreEqual("Step 260, Absence 248, Recovery 71, Step 70, Absence 58", Told(result));
        Assert.AreEqual(VerdictKind.Slower, result.Verdict.Kind);
        Assert.Contains("since 17 November 2026, after 12 days away", result.Verdict.Headline);
        Assert.AreEqual(-0.20, result.Episodes[0].Size!.Value, 0.03);
        Assert.AreEqual(0.60, result.Episodes[2].SpeedBefore!.Value, 0.04);
        Assert.AreEqual("False True", string.Join(' ', Of(result, Catalogue.Slowing).Select(one => one.Stands)));
    }

    [TestMethod]
    public void LastWeeksDropComesFirstAndTheTotalAfterIt()
    {
        ChangesResult result = Run(Calm with { SpeedCmS = day => day < 80 ? 92 : day < 200 ? 83 : 65 }, days: 207);

        Assert.AreEqual("Step 200, Step 80", Told(result));
        Assert.MatchesRegex(@"^Walking has slowed by about (1[5-9]|2[01]) cm/s since 18 September 2026.*in all .* (2[4-9]|30) cm/s",
            result.Verdict.Headline);
    }

    [TestMethod]
    public void ALongDeclineIsOneEpisodeAndOneAlarmWithOneFigure()
    {
        ChangesResult result = Run(Calm with { SpeedCmS = day => 80 - (day / 20.0) }, days: 400);

        Episode decline = result.Episodes.Single();
        Assert.AreEqual((EpisodeKind.Decline, true, Course.Falling), (decline.Kind, decline.UnderWay, result.Course));
        Assert.AreEqual(-0.2, decline.Size!.Value, 0.03);
        Assert.AreEqual(decline.Size.Value, result.Overall!.Size, 1e-9);
        Assert.IsGreaterThan(1, result.Changes.Count);
        Assert.AreEqual(result.Verdict.Headline, result.Conditions.Single().Evidence);
    }

    [TestMethod]
    public void TheAlarmOfAnEarlyDeclineStandsBeforeItMakesAnEpisode()
    {
        RealisticSeries life = Calm with { SpeedCmS = day => 90 - (day / 5.0) };

        ChangesResult[] homes =
        [
            .. Enumerable.Range(0, 40).Select(seed => Run(life, days: 70, seed))
                .Where(home => home is { Episodes: [], Overall.Interval.High: < 0, Changes: [.., { Review.Interval.High: < 0 }] }),
        ];

        Assert.IsNotEmpty(homes);
        Assert.IsTrue(homes.All(home => Of(home, Catalogue.Slowing).Single(one => one.Stands).Evidence.StartsWith(
            home.Verdict.Headline, StringComparison.Ordinal)));
    }

    [TestMethod]
    public void AStepOnADeclineIsToldAsAStep() => Assert.MatchesRegex(
        @"^Step 3(39|40|41), Decline \d+$", Told(Run(Calm with { SpeedCmS = day => 85 - (day / 30.0) - (day < 340 ? 0 : 12) }, days: 360)));

    [TestMethod]
    public void ADropAfterAnOpeningRecoveryIsJudgedAgainstThePlateau()
    {
        RealisticSeries life = new() { SpeedCmS = day => 70 - (22 * Math.Exp(-day / 25.0)) - (day < 150 ? 0 : 10), Variation = _ => 0.2 };

        ChangesResult[] homes = [.. Enumerable.Range(0, 12).Select(seed => Run(life, days: 164, seed))];

        Assert.IsGreaterThan(9, homes.Count(home => home.Changes.Any(one => one.Size < 0 && WalkSeries.DayOf(one.Detected) >= 150)));
        Assert.IsGreaterThan(9, homes.Count(home => home.Verdict.Kind == VerdictKind.Slower));
    }

    [TestMethod]
    public void ARecoveryIsGivenAsOfItsLastDayAndIsNeverFaster()
    {
        ChangesResult result = Run(Calm with { SpeedCmS = day => day < 90 ? 85 : 80 - (25 * Math.Exp((90 - day) / 25.0)) }, days: 125);

        Assert.AreEqual((VerdictKind.Slower, Course.Recovering), (result.Verdict.Kind, result.Course));
        Assert.AreEqual(0.735, result.Current!.Speed, 0.025);
        Assert.MatchesRegex("to a low of 5[1-9], and has partly recovered", result.Verdict.Headline);
    }

    [TestMethod]
    [DataRow(103, VerdictKind.Slower)]
    [DataRow(125, VerdictKind.NoChange)]
    public void AThreeDayIllnessIsOneDipAlarm(int days, VerdictKind verdict)
    {
        static bool IsIll(int day) => day is >= 100 and < 103;

        ChangesResult result = Run(Calm with { SpeedCmS = day => IsIll(day) ? 56 : 80, WalksPerDay = day => IsIll(day) ? 9 : 18 }, days);

        Assert.AreEqual(("Dip 100", verdict), (Told(result), result.Verdict.Kind));
        Assert.AreEqual((Catalogue.Dip, days == 103), (result.Conditions.Single().Kind, result.Conditions[0].Stands));
        Assert.IsLessThanOrEqualTo(102, WalkSeries.DayOf(result.Episodes[0].Detected!.Value));
        Assert.AreEqual(0, result.Overall!.Size, 0.02);
    }

    [TestMethod]
    public void ADipThatStaysBecomesASlowingThatHoldsItsSideEffects()
    {
        ChangesResult result = Run(Calm with { SpeedCmS = day => day < 100 ? 80 : 56, WalksPerDay = day => day < 100 ? 18 : 8 }, days: 130);

        Assert.AreEqual("Step 100", Told(result));
        Assert.AreEqual(Catalogue.Slowing, result.Conditions.Single(one => one.Stands).Kind);
        Assert.Contains("Walks have become fewer", Of(result, Catalogue.Slowing).Single().Evidence);
    }

    [TestMethod]
    public void TheEndOfAFastWeekIsNoLastingSlowing() =>
        Assert.AreEqual(VerdictKind.NoChange,
            Run(Calm with { SpeedCmS = day => day is >= 80 and < 87 ? 105 : 80 }, days: 130).Verdict.Kind);

    [TestMethod]
    [DataRow(8, VerdictKind.TooEarly)]
    [DataRow(100, VerdictKind.NoChange)]
    public void ASteadyResidentGetsAnAllClearOnlyInTime(int days, VerdictKind kind) => Assert.AreEqual(kind, Run(Calm, days).Verdict.Kind);

    [TestMethod]
    [DataRow(true, VerdictKind.CannotTell, "No movement has been heard for 20 days, since 9 June 2026")]
    [DataRow(false, VerdictKind.NoChange, "has been found up to 9 June 2026")]
    public void DataThatHaveStoppedAreNoAllClearButARecordingIsJudgedAsOfItsEnd(bool hasGateway, VerdictKind kind, string words)
    {
        Verdict verdict = Run(Calm.Draw(100, seed: 2) with { HasGateway = hasGateway, ReadUtcMs = Histories.At(120, 9) }).Verdict;

        Assert.AreEqual(kind, verdict.Kind);
        Assert.Contains(words, verdict.Headline);
    }

    [TestMethod]
    public void OneDayBackFromAStayIsTooSoonToTell() =>
        Assert.AreEqual(VerdictKind.CannotTell,
            Run(Calm with { WalksPerDay = day => day is >= 60 and < 72 ? 0 : 18 }, days: 73).Verdict.Kind);

    [TestMethod]
    [DataRow(true, VerdictKind.CannotTell)]
    [DataRow(false, VerdictKind.NoChange)]
    public void ALineThatChangedWhileThePersonWasAwayAllowsNoAllClear(bool away, VerdictKind kind)
    {
        HomeRecord home = RecordOf((Calm with { WalksPerDay = day => away && day is >= 60 and < 72 ? 0 : 18 }).Draw(120, seed: 2));
        ResidentDay[] days = [.. home.Household.Residents[0].Days.Select(day => day with { Setup = WalkSeries.DayOf(day.Date) / 66 })];

        Verdict verdict = ChangeAnalysis.Run(home with { Household = new Household { Residents = [new(null, days)] } }).Verdict;

        Assert.AreEqual(kind, verdict.Kind);
        Assert.Contains("the line changed", verdict.Headline);
    }

    [TestMethod]
    [DataRow(80, VerdictKind.CannotTell)]
    [DataRow(65, VerdictKind.Slower)]
    public void TheWalkersDoubtIsInTheHeadline(int laterCmS, VerdictKind kind)
    {
        HomeRecord home = RecordOf((Calm with { SpeedCmS = day => day < 70 ? 80 : laterCmS }).Draw(100, seed: 2));

        Verdict verdict =
            ChangeAnalysis.Run(home with { Household = home.Household with { Doubt = new(WalkSeries.Start, "a cat lives here") } }).Verdict;

        Assert.AreEqual(kind, verdict.Kind);
        Assert.Contains("a cat lives here", verdict.Headline);
    }

    [TestMethod]
    public void EachOfTwoResidentsHasAVerdictAndTheSlowedOneLeads()
    {
        HomeRecord steady = RecordOf(Calm.Draw(100, seed: 2));
        HomeRecord slowed = RecordOf((Calm with { SpeedCmS = day => day < 70 ? 60 : 46 }).Draw(100, seed: 3));
        LocalDate day = WalkSeries.Start.PlusDays(90);
        var couple = new Household
        {
            Residents = [steady.Household.Residents[0] with { Name = "faster" }, slowed.Household.Residents[0] with { Name = "slower" }],
            Changes = [new(HouseholdChangeKind.MoreCompany, day, day.PlusDays(5), "There has been more company.")],
        };

        ChangesResult result = ChangeAnalysis.Run(steady with { Household = couple });

        Assert.AreEqual(("slower", VerdictKind.Slower, "Household 90, Step 70"), (result.Resident, result.Verdict.Kind, Told(result)));
        Assert.AreEqual(VerdictKind.NoChange, result.Residents[0].Verdict.Kind);
        Assert.MatchesRegex("^The slower resident's walking has slowed.*; no lasting change in the faster.*more company.$",
            result.Verdict.Headline);
        Assert.AreEqual("slowing slower, household ",
            string.Join(", ", result.Conditions.Select(one => $"{one.Kind.Name} {one.Resident}")));
    }

    [TestMethod]
    [DataRow(false, 1)]
    [DataRow(true, 0)]
    public void ThirtyHoursWithoutAWalkAreToldUnlessTheyAreListed(bool listed, int alarms)
    {
        HomeHistory history = Calm.Draw(93, seed: 2);
        history = history with
        {
            Walks = [.. history.Walks.Where(walk => walk.UtcMs < Histories.At(90, 10) || walk.UtcMs > Histories.At(91, 16))],
            Home = history.Home with { ExcludedDates = listed ? [new(WalkSeries.Start.PlusDays(90), WalkSeries.Start.PlusDays(91))] : [] },
        };

        ChangesResult result = Run(history);

        Assert.IsInRange(30, 46, result.Absences.Single().Hours);
        Assert.HasCount(alarms, result.Conditions);
        Assert.IsInRange(18, 30, result.UnusualHoursWithoutWalk!.Value);
    }

    [TestMethod]
    public void AStrayPulseAnHourHidesNoAbsence()
    {
        HomeHistory history =
            WithFirings((Calm with { WalksPerDay = day => day is >= 46 and < 55 ? 0 : 18 }).Draw(60, seed: 2), (_, _) => true);
        IEnumerable<Firing> pulses =
            from hour in Enumerable.Range(0, 60 * 24)
            from sensor in history.Home.Line!.Sensors.Index()
            select new Firing(Histories.At(0, hour + 0.4) + (20 * sensor.Index), sensor.Item);

        ChangesResult result = Run(history with { Firings = [.. history.Firings.Concat(pulses).OrderBy(firing => firing.UtcMs)] });

        Assert.AreEqual("Absence 46", Told(result));
        Assert.IsEmpty(result.FewerWalks);
    }

    [TestMethod]
    public void SensorsThatTheHeatDullsAreBlamedAndTheResidentIsNot()
    {
        var random = new Random(1);

        ChangesResult result =
            Run(WithFirings(Calm.Draw(150, seed: 2), (day, _) => random.NextDouble() < (day is >= 70 and < 120 ? 0.55 : 0.95)));

        Assert.IsEmpty(result.FewerWalks);
        Assert.AreEqual(70, WalkSeries.DayOf(result.DullSensors.Single().From), 3);
        Assert.AreEqual(Catalogue.WalksLeftOut, result.Conditions.Single().Kind);
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(3)]
    public void DeadSensorsAreNamedAndNothingIsSaidOfTheResident(int dead)
    {
        HomeHistory history = WithFirings(Calm.Draw(96, seed: 2), (day, sensor) => day < 90 || sensor >= dead);
        IEnumerable<Firing> rooms =
            Enumerable.Range(0, 96 * 180).Select(i => new Firing(Histories.At(i / 180, 7 + (i % 180 / 12.0)), "kitchen"));

        ChangesResult result = Run(history with { Firings = [.. history.Firings.Concat(rooms).OrderBy(firing => firing.UtcMs)] });

        Assert.AreEqual(VerdictKind.CannotTell, result.Verdict.Kind);
        Assert.MatchesRegex("line sensors line1(,| and) line2", result.Verdict.Headline);
        Assert.HasCount(dead, Of(result, Catalogue.LineSensorMissing));
        Assert.HasCount(dead, result.Conditions);
    }

    [TestMethod]
    public void MoreFrequentStoppingIsReported()
    {
        HomeRecord home = RecordOf(Calm.Draw(100, seed: 2));
        ResidentDay[] days =
            [.. home.Household.Residents[0].Days.Select(day => day with { StopShare = WalkSeries.DayOf(day.Date) < 70 ? 0.05 : 0.45 })];

        ChangesResult result = ChangeAnalysis.Run(home with { Household = new Household { Residents = [new(null, days)] } });

        Assert.AreEqual(70, WalkSeries.DayOf(result.MoreStops.Single().Onset));
        Assert.AreEqual(Catalogue.MoreStops, result.Conditions.Single().Kind);
        Assert.Contains("stops have become more frequent", result.Verdict.Headline);
    }

    // The line's firings for each walk, of which the gateway keeps those that three sensors saw.
    private static HomeHistory WithFirings(HomeHistory history, Func<int, int, bool> fires)
    {
        (Walk Walk, int?[] AtMs)[] passes =
            [.. history.Walks.Select(walk =>
                (walk, walk.AtMs.Select((atMs, sensor) => fires(WalkSeries.DayOf(walk), sensor) ? atMs : null).ToArray()))];
        IEnumerable<Firing> firings =
            from pass in passes
            from at in pass.AtMs.Index()
            where at.Item is not null
            select new Firing(pass.Walk.UtcMs!.Value + at.Item!.Value, history.Home.Line!.Sensors[at.Index]);
        return history with
        {
            Walks = [.. passes.Where(pass => pass.AtMs.Count(atMs => atMs is not null) >= 3)
                .Select(pass => pass.Walk with { AtMs = pass.AtMs })],
            Firings = [.. firings.OrderBy(firing => firing.UtcMs)],
        };
    }

    private static string Told(ChangesResult result) =>
        string.Join(", ", result.Episodes.Select(episode => $"{episode.Kind} {WalkSeries.DayOf(episode.From)}"));

    private static Condition[] Of(ChangesResult result, ConditionKind kind) => [.. result.Conditions.Where(one => one.Kind == kind)];

    private static HomeRecord RecordOf(HomeHistory history) => new HomeAnalyses(history).Record;

    private static ChangesResult Run(RealisticSeries series, int days, int seed = 2) => Run(series.Draw(days, seed));

    private static ChangesResult Run(HomeHistory history) => new HomeAnalyses(history).Changes;
}
