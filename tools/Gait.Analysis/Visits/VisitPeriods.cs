using Gait.Analysis.Common;
using Gait.Model.Time;
using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Visits;

/// <summary>Reads the visits from a fitted model.</summary>
internal static class VisitPeriods
{
    private const double Chance = 1e-5;
    private const int FewestJumps = 4;

    /// <summary>The runs of slots that are more likely visit than not, and whose jumps one person would not explain.</summary>
    public static List<Visit> Of(VisitModel model, LocalCalendar calendar)
    {
        IReadOnlyList<Slot> slots = model.Slots;
        bool hasEntrance = slots.Any(slot => slot.Entrance);
        List<Visit> visits = [];
        foreach ((int first, int count) in Runs(model))
        {
            Slot[] run = [.. slots.Skip(first).Take(count)];
            int jumps = run.Sum(slot => slot.Jumps);
            double expected = model.JumpsPerMoveAlone * run.Sum(slot => slot.Moves + 1);
            if (jumps < FewestJumps || 1 - Poisson.CDF(expected, jumps - 1) > Chance)
            {
                continue;
            }

            bool doorJustBefore = first > 0 && slots[first - 1].Entrance && slots[first - 1].EndUtcMs == run[0].StartUtcMs;
            visits.Add(new Visit
            {
                Range = new TimeRange(run[0].StartUtcMs, run[^1].EndUtcMs),
                From = calendar.TimeOf(run[0].StartUtcMs),
                Until = calendar.TimeOf(run[^1].EndUtcMs),
                Probability = Enumerable.Range(first, count).Average(model.VisitProbability),
                Firings = run.Sum(slot => slot.Firings),
                Jumps = jumps,
                BeganAtEntrance = hasEntrance ? doorJustBefore || run[0].Entrance : null,
            });
        }

        return visits;
    }

    private static IEnumerable<(int First, int Count)> Runs(VisitModel model)
    {
        IReadOnlyList<Slot> slots = model.Slots;
        for (int slot = 0; slot < slots.Count; slot++)
        {
            if (model.VisitProbability(slot) <= 0.5)
            {
                continue;
            }

            int first = slot;
            while (slot + 1 < slots.Count
                && slots[slot + 1].StartUtcMs == slots[slot].EndUtcMs
                && model.VisitProbability(slot + 1) > 0.5)
            {
                slot++;
            }

            yield return (first, slot - first + 1);
        }
    }
}
