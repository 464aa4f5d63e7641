using System.Globalization;
using System.Text.RegularExpressions;
using Gait.Analysis;
using Gait.Analysis.Episodes;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Server.Report;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Server.Tests.Report;

[TestClass]
internal sealed class ReportWordsTests
{
    [TestMethod]
    public void NoChangeSaysWhatCouldHaveBeenSeen()
    {
        static int Seen(int walksPerDay) =>
            Figures(VerdictOf(new WalkSeries { WalksPerDay = walksPerDay }.Draw(100, seed: 2)).Detail, "change of ").Single();

        Assert.IsInRange(3, 7, Seen(40));
        Assert.IsInRange(10, 20, Seen(1));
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
               select new Firing(WalkSeries.StartOfDayUtcMs(day) + (i * 300_000L), "kitchen", true),
        ];

        string page = PageOf(new WalkSeries().Draw(40, seed: 2) with { Firings = firings });

        Assert.AreEqual(stopped, page.Contains("headline\">No walk has been measured since 10 April 2026", StringComparison.Ordinal));
        Assert.AreEqual(stopped, page.Contains("stopped walking under the line", StringComparison.Ordinal));
        Assert.AreEqual(!stopped, page.Contains("No movement has been heard", StringComparison.Ordinal));
    }

    [TestMethod]
    public void ADeepDipThatHasPassedIsStillTold()
    {
        var series = new WalkSeries { SpeedCmS = day => day < 60 ? 90 : 90 - (30 * Math.Exp((60 - day) / 8.0)), WalksPerDay = 20 };

        string page = PageOf(series.Draw(160, seed: 2));

        Assert.MatchesRegex(
            @"headline"">Walking slowed by about (2[6-9]|3[0-4]) cm/s on 1 May 2026, to a low of (5[6-9]|6[0-4]), and has recovered", page);
        Assert.Contains("A gradual gain from", page);
    }

    [TestMethod]
    public void OneChangeGetsOneFigure()
    {
        string page = PageOf(new RealisticSeries { SpeedCmS = day => day < 80 ? 61 : 46 }.Draw(120, seed: 1));

        int[] tiles = Figures(page, "value\">");
        Assert.Contains($"Walking has slowed by about {tiles[1] - tiles[0]} cm/s", page);
        Assert.Contains($"A sudden change: {tiles[1] - tiles[0]} cm/s slower", page);
    }

    [TestMethod]
    public void FewerWalksReachTheHeadline()
    {
        string page = PageOf(new RealisticSeries { WalksPerDay = day => day < 60 ? 18 : 5 }.Draw(100, seed: 2));

        Assert.Contains("but walks have become fewer since", page);
        Assert.MatchesRegex(
            "since (2[89] April|30 April|[1-3] May) 2026: about [4-6] a day, down from (1[6-9]|2[01])",
            Regex.Match(page, "Walks have become fewer since.*").Value);
    }

    [TestMethod]
    public void AHomeWithNoLineOpensWithItsRoomsAndSharesOneNote()
    {
        HomeHistory history = SimulatedHistory.Of(SampleHomes.Flat(), new Resident { MotionsPerDay = 50 }, days: 8, seed: 1);

        string page = PageOf(history with { Home = history.Home with { Line = null }, Walks = [] });

        Assert.MatchesRegex("headline\">The room sensors saw movement on [89] of [89] days", page);
        Assert.AreEqual(1, Regex.Count(page, "Too little data"));
        Assert.DoesNotContain("<h2>Speed over time", page);
    }

    [TestMethod]
    public void TheInstallersWalksAreNotCalledUnusable()
    {
        HomeHistory history = new WalkSeries().Draw(1, seed: 2);
        long utcMs = history.Walks[0].UtcMs!.Value;

        Verdict verdict = VerdictOf(
            history with { Walks = [history.Walks[0]], Diary = [Diary.TestWalks(history.Home, new(utcMs, utcMs + 1))] });

        Assert.AreEqual(VerdictKind.TooEarly, verdict.Kind);
        Assert.Contains("test walks", verdict.Headline);
    }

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
    [DataRow(90, "Last measured speed")]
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

    private static Verdict VerdictOf(HomeHistory history) => new HomeAnalyses(history).Changes.Verdict;
}
