using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Simulation.Series;
using static Gait.Benchmarks.Analysis.SimulatedHomes;

namespace Gait.Benchmarks.Analysis;

/// <summary>Usage: <c>lives [HOMES] [tuning] [misses]</c>. The last word prints each life whose headline was wrong.</summary>
internal sealed class LivesBenchmark : IBenchmark
{
    private const int Onset = 150;

    private SimulatedHomes _homes = new([]);
    private bool _printsMisses;

    public string Name => "lives";

    public string Description => "Headlines and alarms in simulated lives to which several things happen.";

    public Task RunAsync(string[] args)
    {
        (_homes, _printsMisses) = (new SimulatedHomes(args), args.Contains("misses"));
        _homes.RunParts(("all", () => Table("Lives with more than one event.", ["life", "what is counted", "homes", "target"], Rows())));
        return Task.CompletedTask;
    }

    // The episode that the headline leads with, which must be dated in it.
    private static bool TellsOf(ChangesResult home, LifeEvent drop) =>
        home.Verdict.Kind is VerdictKind.Slower or VerdictKind.NoChange
        && home.Episodes.Any(episode => episode.Size < 0 && Math.Abs(WalkSeries.DayOf(episode.From) - drop.Day) <= 7
            && home.Verdict.Headline.Split(';')[0].Contains(Wording.InWords(episode.From), StringComparison.Ordinal));

    private static bool IsAllClear(ChangesResult home, LifeEvent drop) => home.Verdict.Kind is VerdictKind.NoChange or VerdictKind.Faster;

    private static HomeHistory WithoutThirtyHours(HomeHistory history)
    {
        long fromUtcMs = WalkSeries.StartOfDayUtcMs(Onset) + (10 * TimeSpan.MillisecondsPerHour);
        return history with
        {
            Walks = [.. history.Walks.Where(walk =>
                walk.UtcMs < fromUtcMs || walk.UtcMs > fromUtcMs + (30 * TimeSpan.MillisecondsPerHour))],
        };
    }

    private IEnumerable<string[]> Rows()
    {
        const string Dated = "the headline tells of it, dated within a week";
        const string AllClear = "the verdict is `faster` or `no-change`";
        yield return ["Ends in a drop of 10 to 25 cm/s, 14 to 90 days old", Dated, Lives(1, (10, 25), (14, 90), TellsOf, true), "95%"];
        yield return ["Ends in a drop of just 10, 14 to 90 days old", Dated, Lives(2, (10, 10), (14, 90), TellsOf, true), ""];
        yield return ["Ends in a drop of 15, 7 to 28 days old", AllClear, Lives(3, (15, 15), (7, 28), IsAllClear, false), "under 1%"];
        yield return ["Ends in a drop of 15, 3 to 6 days old", AllClear, Lives(4, (15, 15), (3, 6), IsAllClear, false), ""];

        RealisticSeries usual = new();
        (string Name, Func<int, double> SpeedCmS)[] recoveries =
        [
            ("steeply at first", day => 70 - (22 * Math.Exp(-day / 25.0))),
            ("evenly over ten weeks", day => Math.Min(70, 48 + (22 * day / 70.0))),
        ];
        foreach ((string name, Func<int, double> speedCmS) in recoveries)
        {
            RealisticSeries life = usual with { SpeedCmS = day => speedCmS(day) - (day < Onset ? 0 : 10), Variation = _ => 0.2 };
            double[] delays = Delays(_homes.Run(Onset + 14, life.Draw), Onset, Catalogue.Slowing);
            yield return [$"Recovers from 48 to 70 cm/s {name}, then drops 10", "a slowing is raised within 14 days",
                Share(delays, double.IsFinite), "90%"];
        }

        static bool IsIll(int day) => day is >= Onset and < Onset + 3;
        RealisticSeries ill = usual with { SpeedCmS = day => IsIll(day) ? 0.7 * 61 : 61, WalksPerDay = day => IsIll(day) ? 9 : 18 };
        ChangesResult[] homes = _homes.Run(Onset + 30, ill.Draw);
        const string Illness = "Three days 30% slower, with half the walks";
        yield return [Illness, "an alarm by the third day",
            Share(Delays(homes, Onset, Catalogue.Dip, Catalogue.Slowing), days => days <= 3), "85%"];
        yield return [Illness, "that alarm is a `dip`", Share(Delays(homes, Onset, Catalogue.Dip), days => days <= 3), ""];
        yield return [Illness, "a second alarm follows",
            Share(homes, home => home.Conditions.Count(one => DayOf(one.FoundUtcMs) >= Onset) > 1), ""];

        homes = _homes.Run(Onset + 3, (days, seed) => WithoutThirtyHours(usual.Draw(days, seed)));
        yield return ["No walk for 30 hours, at 18 a day", "it is told", Share(Delays(homes, Onset, Catalogue.NoWalks), double.IsFinite),
            ""];
    }

    private string Lives(int row, (double, double) dropCmS, (int Least, int Most) ageDays, Func<ChangesResult, LifeEvent, bool> test,
        bool wanted) =>
        Share([.. _homes.Seeds(row)], seed =>
        {
            var life = RandomLife.EndingInDrop(seed, dropCmS);
            int days = life.Events[^1].Day + ageDays.Least + (seed % (ageDays.Most - ageDays.Least + 1));
            ChangesResult home = new HomeAnalyses(life.Draw(days)).Changes;
            bool counted = test(home, life.Events[^1]);
            if (_printsMisses && counted != wanted)
            {
                IEnumerable<string> events = life.Events.Select(one => $"{one.Kind} {one.Day}+{one.Days} {one.SizeCmS:F0}");
                Console.Error.WriteLine($"{seed}, {days} days: {string.Join(", ", events)}\n  {home.Verdict.Headline}");
            }

            return counted;
        });
}
