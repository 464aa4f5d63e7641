using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using NodaTime;
using static Gait.Analysis.Tests.Common.Histories;

namespace Gait.Analysis.Tests.Common;

[TestClass]
internal sealed class ObservationsTests
{
    [TestMethod]
    public void DaysAreTheHomesOwnAndFollowItsClockChanges()
    {
        Home home = SampleHomes.Line() with { Zone = DateTimeZoneProviders.Tzdb["America/Los_Angeles"] };

        // The clocks go forward on 8 March, day 6: local midnight is 08:00 UTC before that, and 07:00 after.
        var observations = new Observations(new HomeHistory(home, [WalkAt(At(6, 7.5)), WalkAt(At(7, 7.5))], []));

        CollectionAssert.AreEqual((int[])[7, 9], observations.Walks.Select(walk => walk.Date.Day).ToArray());
        Assert.AreEqual(23 * LocalCalendar.HourMs, observations.Calendar.RangeOf(new LocalDate(2026, 3, 8)).DurationMs);
    }

    [TestMethod]
    public void OnlyUnsteadyAndUncertainWalksAreLeftOutAndOnlyUnlessAskedFor()
    {
        // The database keeps walks that are dated ahead out of a history.
        Walk[] walks = [.. Enum.GetValues<WalkFlag>().Except([WalkFlag.DatedAhead]).Select((flag, i) => WalkAt(At(0, i), flags: flag))];
        var history = new HomeHistory(SampleHomes.Line(), walks, []);

        var observations = new Observations(history);

        CollectionAssert.AreEqual(
            new[] { WalkFlag.None, WalkFlag.Repaired, WalkFlag.ClockNotSynced, WalkFlag.NotCalibrated, WalkFlag.StopLeftOut },
            observations.Walks.Select(walk => walk.Source.Flags).ToArray());
        Assert.AreEqual(3, observations.LeftOut.FlaggedWalks);
        Assert.HasCount(8, new Observations(history, keepFlagged: true).Walks);
    }

    [TestMethod]
    public void ListedDatesAndVisitsAreLeftOutAndEachWalkIsCountedOnce()
    {
        DateInterval[] listed =
            [new(WalkSeries.Start.PlusDays(1), WalkSeries.Start.PlusDays(1)), new(new(2030, 1, 1), new(2030, 2, 1))];
        long[] hours = [.. Enumerable.Range(0, 72).Select(hour => At(0, hour))];
        var history = new HomeHistory(
            SampleHomes.Line() with { ExcludedDates = listed },
            [.. hours.Select(utcMs => WalkAt(utcMs))],
            [.. hours.Select(utcMs => new Firing(utcMs, "line1"))]);

        var observations = new Observations(new Observations(history), new TimeRanges([new TimeRange(At(1, 22), At(2, 3))]));

        long[] kept = [.. hours[..24], .. hours[51..]];
        CollectionAssert.AreEqual(kept, observations.Walks.Select(walk => walk.UtcMs).ToArray());
        CollectionAssert.AreEqual(kept, observations.Firings.Select(firing => firing.UtcMs).ToArray());
        Assert.AreEqual(kept.Length, observations.Firings.Count);
        Assert.AreEqual(
            "Left out: 1 listed day (24 walks, 24 firings) and 1 likely visit (5.0 hours in all, 3 walks, 3 firings).",
            observations.LeftOut.Describe());
    }

    [TestMethod]
    public void ALongSilenceIsAGapAndANightIsNot()
    {
        Firing[] firings = [new(At(0, 22), "bedroom"), new(At(1, 7), "bedroom"), new(At(4, 7), "bedroom")];

        Coverage coverage = new Observations(new HomeHistory(SampleHomes.Flat(), [], firings)).Coverage;

        Assert.AreEqual(new TimeRange(At(1, 7) + 1, At(4, 7)), coverage.Gaps.Single());
    }

    [TestMethod]
    public void WhereOnlyWalksAreKnownADayBetweenThemIsNoGap()
    {
        Coverage coverage = new Observations(OfDays([900], [900], [], [], [900])).Coverage;

        Assert.AreEqual(new TimeRange(At(1, 8) + 1, At(4, 8)), coverage.Gaps.Single());
    }

    [TestMethod]
    public void RangesMergeAndHoldTheirStartButNotTheirEnd()
    {
        var ranges = new TimeRanges([new(30, 40), new(10, 20), new(12, 15), new(20, 25), new(50, 50)]);

        CollectionAssert.AreEqual(new TimeRange[] { new(10, 25), new(30, 40) }, ranges.ToArray());
        Assert.IsTrue(ranges.Contains(10));
        Assert.IsFalse(ranges.Contains(25));
        Assert.AreEqual(10, ranges.OverlapMs(new TimeRange(20, 35)));
    }
}
