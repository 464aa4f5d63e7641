using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Episodes;
using Gait.Analysis.Walkers;
using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Series;
using MathNet.Numerics.Statistics;
using static Gait.Benchmarks.Activity.HouseholdScenario;

namespace Gait.Benchmarks.Activity;

internal sealed class HouseholdsBenchmark : IBenchmark
{
    /// <summary>A slowing that is raised this soon after someone came or went is put down to that.</summary>
    private const int AftermathDays = 42;

    public string Name => "households";

    public string Description =>
        "Alarms and verdicts in simulated homes with partners, carers, pets and robots. [HOMES [FIRST-SEED [ROWS]]]";

    public Task RunAsync(string[] args)
    {
        int[] seeds = Figures.Seeds(args, usualCount: 100, usualFirst: 5001);
        bool IsAskedFor(HouseholdScenario row) =>
            args.Length < 3 || args[2].Split(',').Any(part => row.Name.Contains(part, StringComparison.Ordinal));
        void Table(
            IEnumerable<HouseholdScenario> rows, int days, Func<HouseholdScenario, Outcome[], string[]> cells, params string[] titles)
        {
            Figures.Head(titles);
            foreach (HouseholdScenario row in rows.Where(IsAskedFor))
            {
                Figures.Row([row.Name, .. cells(row, [.. seeds.AsParallel().Select(seed => Outcome.Of(row, days, seed))])]);
            }
        }

        string[] ofSlowings =
        [
            "raised within 14 days", "ever", "median days", "with dips counted", "net change, cm/s", "within 3 cm/s", "within 4",
            "two residents",
        ];
        string[] ofComings =
        [
            "false slowing", "of the one who stays", "told \"faster\"", "net change, cm/s", "`household` alarm", "doubt", "two residents",
        ];
        Table(Slowings, Days, Slowing, ["a drop of 10 cm/s, unless it says otherwise", .. ofSlowings]);
        Table(Comings, Days, Coming, ["nobody slows", .. ofComings]);
        Table(
            Steadies, 365, Steady, "a steady year", "false slowings a person-year", "`household` alarms a year", "doubt", "two residents");
        Table(Untuned.Where(row => row.ChangeCmS < 0), Days, Slowing, ["households not tuned on", .. ofSlowings]);
        Table(Untuned.Where(row => row.ChangeCmS == 0), Days, Coming, ["households not tuned on", .. ofComings]);
        return Task.CompletedTask;
    }

    private static string[] Slowing(HouseholdScenario row, Outcome[] homes) =>
    [
        Share(homes, home => home.DelayDays <= 14),
        Share(homes, home => home.DelayDays < Days),
        Median(homes.Select(home => home.DelayDays)),
        Median(homes.Select(home => Math.Min(home.DelayDays, home.DipDelayDays))),
        Net(homes),
        Share(homes, home => Math.Abs(home.NetCmS - row.ChangeCmS) <= 3),
        Share(homes, home => Math.Abs(home.NetCmS - row.ChangeCmS) <= 4),
        Share(homes, home => home.Residents > 1),
    ];

    private static string[] Coming(HouseholdScenario row, Outcome[] homes) =>
    [
        Share(homes, home => home.SlowingDays.Any(day => day is >= EventDay and < EventDay + AftermathDays)),
        Share(homes, home => home.DelayDays <= AftermathDays),
        Share(homes, home => home.IsToldFaster),
        Net(homes),
        Share(homes, home => home.HouseholdDays.Any(day => day >= EventDay)),
        Share(homes, home => home.HasDoubt),
        Share(homes, home => home.Residents > 1),
    ];

    private static string[] Steady(HouseholdScenario row, Outcome[] homes) =>
    [
        $"{homes.Average(home => home.SlowingDays.Length) / (row.Household.Partner is null ? 1 : 2):F2}",
        $"{homes.Average(home => home.HouseholdDays.Length):F2}",
        Share(homes, home => home.HasDoubt),
        Share(homes, home => home.Residents > 1),
    ];

    private static string Share(Outcome[] homes, Func<Outcome, bool> holds) => $"{100.0 * homes.Count(holds) / homes.Length:F0}%";

    private static string Median(IEnumerable<int> delays) =>
        delays.Select(days => (double)days).Median() is < Days and var median ? $"{median:0.#}" : "never";

    private static string Net(Outcome[] homes) => Figures.Spread(homes.Select(home => home.NetCmS).Where(double.IsFinite));

    /// <param name="DelayDays">From the event to the followed resident's first slowing alarm, counting the event's day as 1.</param>
    /// <param name="DipDelayDays">The same for a dip, as which a sudden slowing can first be raised.</param>
    /// <param name="NetCmS">That resident's net change.</param>
    /// <param name="SlowingDays">The days on which a slowing of anyone was raised.</param>
    /// <param name="HouseholdDays">The days on which a change in the household was.</param>
    /// <param name="IsToldFaster">Whether anyone's verdict at the end is that.</param>
    /// <param name="HasDoubt">Whether walkers cannot be told apart at the end.</param>
    /// <param name="Residents">How many were found.</param>
    private sealed record Outcome(
        int DelayDays,
        int DipDelayDays,
        double NetCmS,
        int[] SlowingDays,
        int[] HouseholdDays,
        bool IsToldFaster,
        bool HasDoubt,
        int Residents)
    {
        public static Outcome Of(HouseholdScenario row, int days, int seed)
        {
            var analyses = new HomeAnalyses(row.Household.Draw(days, seed));
            (Household household, IReadOnlyList<ResidentChanges> everyone) = (analyses.Household, analyses.Changes.Everyone);
            ResidentChanges followed = everyone.FirstOrDefault(one => one.Resident == row.Follows) ?? everyone[0];
            static IEnumerable<int> Slowings(ResidentChanges one) =>
                one.Changes.Where(change => change.Size < 0).Select(change => WalkSeries.DayOf(change.Detected));
            static int Delay(IEnumerable<int> days) =>
                days.Where(day => day >= EventDay).Select(day => day - EventDay + 1).FirstOrDefault(int.MaxValue);
            return new Outcome(
                Delay(Slowings(followed)),
                Delay(followed.Dips.Select(dip => WalkSeries.DayOf(dip.Detected))),
                100 * followed.Overall?.Size ?? double.NaN,
                [.. everyone.SelectMany(Slowings)],
                [.. household.Changes.Select(change => WalkSeries.DayOf(change.Found))],
                everyone.Any(one => one.Verdict.Kind == VerdictKind.Faster),
                household.Doubt is not null,
                everyone.Count);
        }
    }
}
