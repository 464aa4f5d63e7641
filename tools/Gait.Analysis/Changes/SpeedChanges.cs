using Gait.Analysis.Series;

namespace Gait.Analysis.Changes;

/// <summary>Raises the alarms for speed, and measures each twice: as on its day, and with hindsight.</summary>
internal static class SpeedChanges
{
    /// <summary>How far back a change's size looks, in days with walks.</summary>
    private const int MostDays = 730;

    /// <summary>
    /// The clinically small and substantial changes, in m/s. A slowing matters more, so it has nearly all of the weight,
    /// and a false speeding up would also be followed by a false slowing.
    /// </summary>
    public static WatchRules Rules { get; } = new(
        [(-0.05, 0.45), (-0.10, 0.35), (-0.20, 0.05), (0.05, 0.005), (0.10, 0.03), (0.20, 0.015)], Threshold: 325, LeastDaysAfter: 2);

    /// <param name="series">The daily means.</param>
    /// <param name="steps">What <see cref="Rules"/> found in them.</param>
    /// <param name="noise">As known on the last day.</param>
    public static List<Change> Measure(DaySeries series, List<Step> steps, HomeNoise noise)
    {
        List<Change> changes = [];
        int reviewFrom = 0;
        foreach ((int index, Step step) in steps.Index())
        {
            int earliest = Math.Max(0, step.Raised + 1 - MostDays);
            int from = Math.Max(earliest, index == 0 ? 0 : steps[index - 1].Onset);
            var noiseThen = new HomeNoise(series.Slice(0, step.Raised + 1), steps.Take(index + 1));
            ChangeEstimate then =
                ChangeFit.Of(series.Slice(from, step.Raised + 1), noiseThen, step.Raised - from, SizePrior.AtAlarm(step.Sign));

            from = Math.Max(earliest, reviewFrom);
            int until = steps.ElementAtOrDefault(index + 1)?.Onset ?? series.Count;
            ChangeEstimate review = ChangeFit.Of(series.Slice(from, until), noise, step.Raised - from, SizePrior.InReview);
            changes.Add(
                new Change(then.Through, then.Onset, then.OnsetEarliest, then.OnsetLatest, then.Size, then.Interval, then.Shape, review));

            // An alarm that does not hold leaves the level as it was, so the next review reaches back past it.
            reviewFrom = changes[^1].Holds ? step.Onset : reviewFrom;
        }

        return changes;
    }

    /// <summary>A change as a term of a regression on <paramref name="series"/>.</summary>
    public static Term TermOf(Change change, DaySeries series) => Term.Change(
        series, series[series.IndexOf(change.Review.Onset)].Number, series[series.IndexOf(change.Review.Settled)].Number);
}
