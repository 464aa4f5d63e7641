using Gait.Analysis;
using Gait.Formats.Records;
using Gait.Report;
using Gait.Report.Sections;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Cli.Tests.Analysis;

[TestClass]
internal sealed class ReportWordsTests
{
    [TestMethod]
    public void ASteadyResidentHasNoChange() =>
        Assert.AreEqual("No lasting change in walking speed has been found.", VerdictOf(new WalkSeries().Draw(100, seed: 2)).Headline);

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

    private static Verdict VerdictOf(HomeHistory history) => Verdict.Of(new HomeAnalyses(history));
}
