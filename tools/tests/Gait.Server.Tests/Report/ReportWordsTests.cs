using System.Globalization;
using System.Text.RegularExpressions;
using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Model.Records;
using Gait.Server.Report;
using Gait.Server.Report.Sections;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Server.Tests.Report;

[TestClass]
internal sealed class ReportWordsTests
{
    [TestMethod]
    public void ASteadyResidentHasNoChange() =>
        Assert.AreEqual("No lasting change in walking speed has been found.", VerdictOf(new WalkSeries().Draw(100, seed: 2)).Headline);

    [TestMethod]
    public void NoChangeSaysWhatCouldHaveBeenSeen()
    {
        static int Seen(int walksPerDay) =>
            Figures(VerdictOf(new WalkSeries { WalksPerDay = walksPerDay }.Draw(100, seed: 2)).Detail, "A change of ").Single();

        Assert.IsInRange(3, 7, Seen(40));
        Assert.IsInRange(10, 20, Seen(1));
    }

    [TestMethod]
    public void APartialRecoveryAfterAnAbsenceIsNeverASpeedingUp()
    {
        var stay = new RealisticSeries
        {
            SpeedCmS = day => day < 104 ? 61 : 49 - (20 * Math.Exp((104 - day) / 15.0)),
            WalksPerDay = day => day is >= 90 and < 104 ? 0 : 18,
        };

        string[] headlines = [.. Enumerable.Range(0, 15).Select(seed => VerdictOf(stay.Draw(165, seed)).Headline)];
        string page = PageOf(stay.Draw(165, seed: 0));

        Assert.IsTrue(headlines.All(headline => headline.Contains("slow", StringComparison.Ordinal)), string.Join('\n', headlines));
        Assert.IsGreaterThan(11, headlines.Count(headline => headline.EndsWith("has partly recovered.", StringComparison.Ordinal)));
        Assert.Contains("The slowing followed an absence of 14 days, 31 May 2026 to 13 June 2026.", page);
        Assert.Contains("What you might check", page);
        Assert.Contains("visits could not be found and left out", page);
    }

    [TestMethod]
    [DataRow(-0.18, "seems to have largely passed.")]
    [DataRow(-0.08, "may have slowed by about 6 cm/s")]
    public void ADeepDipThatIsMostlyMadeGoodDatesNoLastingSlowing(double dip, string words)
    {
        var (onset, detected) = (WalkSeries.Start.PlusDays(140), WalkSeries.Start.PlusDays(163));
        var wide = new SpeedInterval(-0.16, 0.04);
        var review = new ChangeEstimate(detected.PlusDays(120), onset, onset, detected, -0.06, wide, ChangeShape.Unclear);
        var result = new ChangesResult
        {
            Changes = [new Change(detected, onset, onset, detected, dip, new SpeedInterval(dip - 0.05, dip + 0.05), review.Shape, review)],
            Overall = new NetChange(-0.06, wide, WalkSeries.Start.PlusDays(27), detected.PlusDays(93)),
            Recent = new RecentCourse(Course.Unclear, detected),
        };

        Assert.Contains(words, Verdict.Of(result).Headline);
    }

    [TestMethod]
    [DataRow(-0.08, "Walking may be about 8 cm/s slower than at the start.", true)]
    [DataRow(0.08, "Walking may be about 8 cm/s faster than at the start.", false)]
    [DataRow(-0.04, "No lasting change in walking speed has been found, but only a large one could have been seen.", false)]
    public void ANetChangeWithAWideIntervalIsNeitherClaimedNorDenied(double size, string headline, bool slower)
    {
        var net = new NetChange(size, new SpeedInterval(size - 0.12, size + 0.12), WalkSeries.Start, WalkSeries.Start.PlusDays(60));

        var verdict = Verdict.Of(new ChangesResult { Overall = net, Recent = new RecentCourse(Course.Unclear, WalkSeries.Start) });

        Assert.AreEqual((headline, slower), (verdict.Headline, verdict.Slower));
    }

    [TestMethod]
    [DataRow(30, true)]
    [DataRow(2, false)]
    public void WalksThatStopWhileSomeoneIsAtHomeAreTheHeadline(int firingsADay, bool stopped)
    {
        Firing[] firings =
        [
            .. from day in Enumerable.Range(0, 50)
               from i in Enumerable.Range(0, firingsADay)
               select new Firing(WalkSeries.StartOfDayUtcMs(day) + (i * 1_800_000L), "kitchen", true),
        ];

        string page = PageOf(new WalkSeries().Draw(40, seed: 2) with { Firings = firings });

        Assert.AreEqual(stopped, page.Contains("headline\">No walk has been measured since 10 April 2026", StringComparison.Ordinal));
        Assert.AreEqual(stopped, page.Contains("seated or in bed", StringComparison.Ordinal));
        Assert.AreEqual(!stopped, page.Contains("the person may have been away", StringComparison.Ordinal));
    }

    [TestMethod]
    public void TheLossOfAGainIsASlowing()
    {
        Verdict verdict = VerdictOf(new WalkSeries { SpeedCmS = day => day is >= 40 and < 130 ? 110 : 90 }.Draw(170, seed: 2));

        Assert.MatchesRegex("^Walking has slowed by about (1[7-9]|2[0-3]) cm/s since .* July 2026, after a faster spell", verdict.Headline);
    }

    [TestMethod]
    public void ADeepDipThatHasPassedIsStillTold()
    {
        var series = new WalkSeries { SpeedCmS = day => day < 60 ? 90 : 90 - (30 * Math.Exp((60 - day) / 8.0)), WalksPerDay = 20 };

        string page = PageOf(series.Draw(160, seed: 2));

        Assert.MatchesRegex("A slowing that was noticed on [1-4] May 2026 has left no clear net change", page);
        Assert.MatchesRegex(@"<td>[12]\d slower", page);
    }

    [TestMethod]
    public void OneDayBackFromAnAbsenceIsTooSoonToTell() => Assert.Contains(
        "too soon to tell", PageOf(new RealisticSeries { WalksPerDay = day => day is >= 40 and < 52 ? 0 : 18 }.Draw(53, seed: 1)));

    [TestMethod]
    public void AStepUpWithFewerWalksIsNoRiseAndMayBeSomeoneLeaving()
    {
        var series = new RealisticSeries { SpeedCmS = day => day < 60 ? 70 : 95, WalksPerDay = day => day < 60 ? 24 : 8 };

        string page = PageOf(series.Draw(110, seed: 1));

        Assert.Contains("whether a second person has left", page);
        Assert.DoesNotContain("has been rising", page);
    }

    [TestMethod]
    public void OneChangeGetsOneFigure()
    {
        string page = PageOf(new RealisticSeries { SpeedCmS = day => day < 80 ? 61 : 46 }.Draw(120, seed: 1));

        int[] tiles = Figures(page, "value\">");
        Assert.Contains($"Walking has slowed by about {tiles[1] - tiles[0]} cm/s", page);
        Assert.DoesNotMatchRegex(@"<td>\d+ slower", page);
    }

    [TestMethod]
    public void FewerWalksReachTheHeadline()
    {
        string page = PageOf(new RealisticSeries { WalksPerDay = day => day < 60 ? 18 : 5 }.Draw(100, seed: 2));

        Assert.Contains("but walks have become fewer.", page);
        Assert.MatchesRegex(
            "since (2[89] April|30 April|[1-3] May) 2026: about [4-6] a day, down from (1[6-9]|2[01])",
            Regex.Match(page, "Walks have become fewer since.*").Value);
    }

    [TestMethod]
    public void WithASecondPersonThePageSaysThatAnAbsenceWillLookLikeAChange()
    {
        HomeHistory one = new WalkSeries { WalksPerDay = 20, BetweenWalksSdCmS = 7 }.Draw(40, seed: 1);
        Walk[] two = [.. one.Walks.Select(walk => walk with { SpeedMmS = walk.SpeedMmS - (walk.Seq % 2 == 0 ? 400 : 0) })];

        Assert.Contains("One of them being away will look like a change.", PageOf(one with { Walks = two }));
        Assert.DoesNotContain("being away", PageOf(one));
    }

    [TestMethod]
    public void AHomeWithNoLineOpensWithItsRoomsAndSharesOneNote()
    {
        HomeHistory history = SimulatedHistory.Of(SampleHomes.Flat(), new Resident { MotionsPerDay = 50 }, days: 8, seed: 1);

        string page = PageOf(history with { Home = history.Home with { Line = null }, Walks = [] });

        Assert.MatchesRegex("headline\">The room sensors show movement on [89] of [89] days", page);
        Assert.AreEqual(1, Regex.Count(page, "Too little data"));
        Assert.DoesNotContain("<h2>Speed over time", page);
    }

    [TestMethod]
    public void AFewDaysAreNotCalledSteady() =>
        Assert.Contains("too early", VerdictOf(new WalkSeries().Draw(8, seed: 2)).Headline);

    [TestMethod]
    public void WalksThatAreAllLeftOutAreNotCalledNoWalks()
    {
        HomeHistory history = new WalkSeries().Draw(20, seed: 2);
        Walk[] doubtful = [.. history.Walks.Select(walk => walk with { Flags = WalkFlag.TimingUncertain })];

        Verdict verdict = VerdictOf(history with { Walks = doubtful });

        Assert.AreEqual("None of the measured walks can be used.", verdict.Headline);
        Assert.Contains($"{doubtful.Length} walks flagged", verdict.Detail);
    }

    [TestMethod]
    public void ALongDeclineIsGivenWholeAndNotAsItsLastAlarm()
    {
        var series = new WalkSeries { SpeedCmS = day => 95 - (Math.Max(0, day - 60) / 10.0), WalksPerDay = 30 };

        Verdict verdict = VerdictOf(series.Draw(300, seed: 1));

        Assert.MatchesRegex(@"^Walking has slowed gradually, and is about 2[0-5] cm/s slower", verdict.Headline);
        Assert.Contains("substantial", verdict.Detail);
    }

    [TestMethod]
    public void AfterARecalibrationThePageWarnsOfTheStepAndClaimsNoChange()
    {
        HomeHistory history = new WalkSeries { SpeedCmS = day => day < 60 ? 90 : 70 }.Draw(100, seed: 2);

        string page =
            new ReportPage(new HomeAnalyses(history with { LineChangesUtcMs = [WalkSeries.StartOfDayUtcMs(60)] })).ToHtml();

        Assert.Contains("On 1 May 2026 the line was recalibrated", page);
        Assert.DoesNotContain("has slowed", page);
        Assert.Contains("No lasting change", page);
    }

    [TestMethod]
    [DataRow(32, "Current speed")]
    [DataRow(90, "The last usable walk was on 31 March 2026")]
    public void OldWalksAreNotCalledCurrent(int madeOnDay, string words)
    {
        var analyses = new HomeAnalyses(new WalkSeries().Draw(30, seed: 2));

        string page = new ReportPage(analyses) { MadeUtcMs = WalkSeries.StartOfDayUtcMs(madeOnDay) }.ToHtml();

        Assert.Contains(words, page);
        Assert.AreEqual(madeOnDay == 32, page.Contains("Current speed", StringComparison.Ordinal));
    }

    [TestMethod]
    public void AWalkAtTheLatestTimeThatIsStoredGetsAPageAndANotice()
    {
        HomeHistory history = new WalkSeries().Draw(20, seed: 2);
        history = history with { Walks = [.. history.Walks, history.Walks[^1] with { UtcMs = 253_370_764_700_000 }] };

        string page = new ReportPage(new HomeAnalyses(history)) { MadeUtcMs = WalkSeries.StartOfDayUtcMs(20) }.ToHtml();

        Assert.Contains("The last walk is dated 31 December 9998", page);
    }

    [TestMethod]
    public void OnceTheLineIsDownTheRoomSensorsGiveTheSpeed()
    {
        var resident = new Resident { SpeedCmS = day => day < 25 ? 70 + day : 80, MotionsPerDay = 50 };
        HomeHistory history = SimulatedHistory.Of(SampleHomes.Flat(), resident, days: 35, seed: 1);

        var analyses = new HomeAnalyses(history with { Walks = [.. history.Walks.Where(walk => WalkSeries.DayOf(walk) < 25)] });

        Assert.MatchesRegex(
            @"Estimated from room sensors</p>\s*<p class=""value"">(7[7-9]|8[0-3]) cm/s", new ReportPage(analyses).ToHtml());
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(25)]
    [DataRow(500)]
    public void AnyAmountOfDataGivesAPageWithNoMadeUpFigure(int walks)
    {
        HomeHistory history = new WalkSeries { BetweenWalksSdCmS = 0, BetweenDaysSdCmS = 0 }.Draw(100, seed: 1);

        string page = new ReportPage(new HomeAnalyses(history with { Walks = [.. history.Walks.Take(walks)] })).ToHtml();

        Assert.DoesNotMatchRegex("NaN|Infinity|∞|Exception|- cm/s", page);
        Assert.Contains("Too little data", page);
        Assert.AreEqual(walks < 10, page.Contains("Not known", StringComparison.Ordinal));
    }

    private static int[] Figures(string text, string before) =>
        [.. Regex.Matches(text, before + @"(\d+) cm/s").Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];

    private static string PageOf(HomeHistory history) => new ReportPage(new HomeAnalyses(history)).ToHtml();

    private static Verdict VerdictOf(HomeHistory history) => Verdict.Of(new HomeAnalyses(history));
}
