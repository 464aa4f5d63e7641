using Gait.Analysis.Common;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Time;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Quality;

/// <summary>Sensors that fire without pause.</summary>
internal static class Chatter
{
    private const long PauseMs = 60_000;

    /// <summary>Nobody keeps moving under one slit for this long.</summary>
    private const long LeastOnLineMs = 15 * 60_000;

    /// <summary>A person at a table or a stove keeps a room's sensor firing for hours.</summary>
    private const long LeastInRoomMs = 8 * LocalCalendar.HourMs;

    /// <summary>Chatter comes and goes with the sun or the heating, so it stands until it has stayed away this long.</summary>
    private const long StandsMs = 7 * LocalCalendar.DayMs;

    public static IEnumerable<LineFault> Of(Observations observations)
    {
        IReadOnlyList<string> line = observations.Home.Line?.Sensors ?? [];
        long endUtcMs = observations.Coverage.Span.GetValueOrDefault().UntilUtcMs;
        string On(long utcMs) => InWords(observations.Calendar.DateOf(utcMs));
        return
            from run in Runs(observations.History.Firings, line)
            group run by run.Sensor into runs
            let minutes = runs.Sum(run => run.LastUtcMs - run.FirstUtcMs) / 60_000.0
            let length = minutes < 120 ? Count((long)Math.Round(minutes), "minute") : Count((long)Math.Round(minutes / 60), "hour")
            let first = On(runs.First().FirstUtcMs)
            let last = On(runs.Last().LastUtcMs)
            let effect = line.Contains(runs.Key) ? "Walks in that time may have wrong speeds." : "It may have looked like company."
            select new LineFault(
                new Alert(AlertNames.SensorChattering, runs.Key),
                $"Sensor {runs.Key} fired without pause for {length} {(first == last ? $"on {first}" : $"in all, from {first} to {last}")}. {effect}",
                Stands: endUtcMs - runs.Last().LastUtcMs < StandsMs)
            into fault
            select fault with { Advice = fault.Advice with { SkewsSpeed = line.Contains(fault.Alert.Sensor) } };
    }

    private static IEnumerable<Run> Runs(IReadOnlyList<Firing> firings, IReadOnlyList<string> line)
    {
        // Somebody who walks up and down, as in a test, fires all four line sensors alike.
        bool IsChatter(Run run) => line.Contains(run.Sensor)
            ? run.LastUtcMs - run.FirstUtcMs >= LeastOnLineMs && run.Firings > 2.0 * (run.LineFirings - run.Firings) / (line.Count - 1)
            : run.LastUtcMs - run.FirstUtcMs >= LeastInRoomMs;

        HashSet<string> onLine = [.. line];
        Dictionary<string, Run> open = [];
        int lineFirings = 0;
        foreach (Firing firing in firings.Where(firing => firing.Active))
        {
            if (!open.TryGetValue(firing.Sensor, out Run run) || firing.UtcMs - run.LastUtcMs > PauseMs)
            {
                if (run.Firings > 1 && IsChatter(run))
                {
                    yield return run;
                }

                run = new Run(firing.Sensor, firing.UtcMs, LineFiringsBefore: lineFirings);
            }

            lineFirings += onLine.Contains(firing.Sensor) ? 1 : 0;
            open[firing.Sensor] =
                run with { LastUtcMs = firing.UtcMs, Firings = run.Firings + 1, LineFirings = lineFirings - run.LineFiringsBefore };
        }

        foreach (Run run in open.Values.Where(IsChatter))
        {
            yield return run;
        }
    }

    private readonly record struct Run(
        string Sensor, long FirstUtcMs, int LineFiringsBefore, long LastUtcMs = 0, int Firings = 0, int LineFirings = 0);
}
