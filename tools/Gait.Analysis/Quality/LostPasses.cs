using Gait.Analysis.Common;
using Gait.Model.Messages;
using Gait.Model.Records;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Quality;

/// <summary>Stretches in which most passes under the line gave no walk or a flagged one. The rest are then no fair sample.</summary>
internal static class LostPasses
{
    /// <summary>Days are pooled until they have this many passes, so that chance seldom makes a third look like half.</summary>
    private const int PassesInStretch = 100;

    private const int LeastPasses = 20;

    /// <summary>The slowest walker needs six seconds from one sensor to the next.</summary>
    private const long PassGapMs = 8_000;

    public static IEnumerable<LineFault> Of(Observations observations)
    {
        List<Stretch> stretches = Stretches(observations);
        Stretch[] bad = [.. stretches.Where(stretch => stretch.Passes >= LeastPasses && 2 * stretch.Sound <= stretch.Passes)];
        if (bad.Length == 0)
        {
            return [];
        }

        Stretch all = bad.Aggregate((sum, next) => sum.With(next));
        string when = all.First == all.Last ? $"On {InWords(all.First)}" : $"From {InWords(all.First)} to {InWords(all.Last)}";
        bool unbroken = stretches.IndexOf(bad[^1]) - stretches.IndexOf(bad[0]) < bad.Length;
        string evidence = $"{when}{(unbroken ? "" : ", at times")}, most passes under the line were partial or flagged: of "
            + $"{Number(all.Passes)}, {Number(all.Passes - all.Walks)} gave no walk and {Number(all.Walks - all.Sound)} a flagged one. "
            + "The walks that remain may be the slower ones, so the mean speed may read low.";
        return [new LineFault(new Alert(AlertNames.WalksLeftOut), evidence, Stands: bad[^1] == stretches[^1])];
    }

    private static List<Stretch> Stretches(Observations observations)
    {
        Dictionary<LocalDate, int> passes = PassTimes(observations).CountBy(observations.Calendar.DateOf).ToDictionary();
        Dictionary<LocalDate, int> walks = observations.WalksAsStored.CountBy(walk => walk.Date).ToDictionary();
        Dictionary<LocalDate, int> sound = observations.Walks
            .Where(walk => !observations.KeepsFlagged || walk.Source.IsTrusted()).CountBy(walk => walk.Date).ToDictionary();
        List<Stretch> stretches = [];
        foreach (LocalDate date in passes.Keys.Union(walks.Keys).OrderDescending())
        {
            int stored = walks.GetValueOrDefault(date);
            var day = new Stretch(date, date, Math.Max(stored, passes.GetValueOrDefault(date)), stored, sound.GetValueOrDefault(date));
            if (stretches is [.., { Passes: < PassesInStretch } later])
            {
                stretches[^1] = day.With(later);
            }
            else
            {
                stretches.Add(day);
            }
        }

        // They are pooled from the end, so that the present stretch is a whole one. A short first one joins the second.
        stretches.Reverse();
        return stretches is [{ Passes: < PassesInStretch }, _, ..] ? [stretches[0].With(stretches[1]), .. stretches[2..]] : stretches;
    }

    // A pass is two line sensors or more firing close together.
    private static IEnumerable<long> PassTimes(Observations observations)
    {
        HashSet<string> line = [.. observations.Home.Line?.Sensors ?? []];
        (Firing first, long lastUtcMs, bool counted) = (default, 0, false);
        foreach (Firing firing in observations.Firings.Where(firing => firing.Active && line.Contains(firing.Sensor)))
        {
            if (first.Sensor is null || firing.UtcMs - lastUtcMs > PassGapMs)
            {
                (first, counted) = (firing, false);
            }
            else if (!counted && firing.Sensor != first.Sensor)
            {
                counted = true;
                yield return first.UtcMs;
            }

            lastUtcMs = firing.UtcMs;
        }
    }

    private sealed record Stretch(LocalDate First, LocalDate Last, int Passes, int Walks, int Sound)
    {
        public Stretch With(Stretch later) => new(First, later.Last, Passes + later.Passes, Walks + later.Walks, Sound + later.Sound);
    }
}
