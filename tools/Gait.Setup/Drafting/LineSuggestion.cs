using Gait.Model.Records;

namespace Gait.Setup.Drafting;

/// <summary>Four motion sensors that often fire one after another, as a line does. Only a floor plan can tell whether they are in one.</summary>
/// <param name="Sensors">Their ids, in order.</param>
/// <param name="Forward">Passes in that order.</param>
/// <param name="Return">Passes against it.</param>
/// <param name="MeanS">The mean time from the first to the last.</param>
internal sealed record LineSuggestion(IReadOnlyList<string> Sensors, int Forward, int Return, double MeanS)
{
    private const int Suggested = 3;
    private const int FewestPasses = 2;

    /// <summary>Sensors that fire closer together see the same spot.</summary>
    private const int ShortestGapMs = 150;

    /// <summary>A metre and a half at 30 cm/s.</summary>
    private const int LongestGapMs = 5000;

    /// <summary>The best first. A line is walked both ways, so the rarer direction counts most, and its sensors are close together.</summary>
    public static List<LineSuggestion> Likeliest(IReadOnlySet<string> candidates, IEnumerable<Firing> firings)
    {
        Dictionary<(string, string, string, string), (int Passes, long TotalMs)> seen = [];
        List<Firing> run = [];
        foreach (Firing firing in firings.Where(firing => firing.Active && candidates.Contains(firing.Sensor)))
        {
            if (run.Count > 0 && firing.UtcMs - run[^1].UtcMs > LongestGapMs)
            {
                run.Clear();
            }

            // A sensor may fire again behind the walker.
            if (run.Exists(earlier => earlier.Sensor == firing.Sensor))
            {
                continue;
            }

            run.Add(firing);
            if (run is [var a, var b, var c, var d])
            {
                if (run.Zip(run.Skip(1)).All(gap => gap.Second.UtcMs - gap.First.UtcMs >= ShortestGapMs))
                {
                    (int passes, long totalMs) = seen.GetValueOrDefault((a.Sensor, b.Sensor, c.Sensor, d.Sensor));
                    seen[(a.Sensor, b.Sensor, c.Sensor, d.Sensor)] = (passes + 1, totalMs + d.UtcMs - a.UtcMs);
                }

                run.RemoveAt(0);
            }
        }

        IEnumerable<LineSuggestion> lines =
            from order in seen.Keys.Select(key => string.CompareOrdinal(key.Item1, key.Item4) < 0 ? key : Reversed(key)).Distinct()
            let forward = seen.GetValueOrDefault(order)
            let back = seen.GetValueOrDefault(Reversed(order))
            let passes = forward.Passes + back.Passes
            where passes >= FewestPasses
            let meanS = (forward.TotalMs + back.TotalMs) / 1000.0 / passes
            orderby (passes + (4 * Math.Min(forward.Passes, back.Passes))) / meanS descending
            select new LineSuggestion([order.Item1, order.Item2, order.Item3, order.Item4], forward.Passes, back.Passes, meanS);
        return [.. lines.Take(Suggested)];
    }

    private static (string, string, string, string) Reversed((string A, string B, string C, string D) order) => (order.D, order.C, order.B, order.A);
}
