using System.Globalization;
using System.Text.RegularExpressions;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Model.Records;
using Gait.Server.Report.Sections;
using Gait.Simulation.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Benchmarks.Analysis;

/// <summary>Usage: <c>changes [HOMES] [steady] [drops] [declines] [others] [tuning]</c>. With no part named, all run.</summary>
internal sealed class ChangesBenchmark : IBenchmark
{
    private const int Year = 365;
    private const int DaysAfterDrop = 60;

    private int _homes = 200;
    private bool _tuning;
    private TimeSpan _analysing;
    private double _homeYears;

    public string Name => "changes";

    public string Description => "The change detector's false alarms, delays, intervals and headlines, in simulated homes.";

    private IEnumerable<ChangeScenario> Scenarios => ChangeScenario.All.Where(scenario => !_tuning || scenario.Tuned);

    public Task RunAsync(string[] args)
    {
        _homes = args.Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int homes) ? homes : 0)
            .FirstOrDefault(n => n > 0, _homes);
        _tuning = args.Contains("tuning");
        (string Name, Action Run)[] parts = [("steady", Steady), ("drops", Drops), ("declines", Declines), ("others", Others)];
        Console.WriteLine($"{_homes} simulated homes a row, on the {(_tuning ? "seeds used for tuning" : "seeds kept from tuning")}. "
            + "Percentages after \"right\" are the homes whose 95% interval holds the truth.");
        foreach ((_, Action run) in parts.Where(part => args.Contains(part.Name) || !parts.Any(other => args.Contains(other.Name))))
        {
            run();
        }

        Console.WriteLine($"The analysis took {_analysing.TotalMilliseconds / _homeYears:F0} ms of CPU time for each home-year.");
        return Task.CompletedTask;
    }

    private static string Share<T>(IReadOnlyCollection<T> items, Func<T, bool> test) => $"{100.0 * items.Count(test) / items.Count:F0}%";

    private static string Right(IEnumerable<SpeedInterval?> intervals, double trueCmS) =>
        Share([.. intervals], interval => interval is not null && interval.Low * 100 <= trueCmS && trueCmS <= interval.High * 100);

    private static string Headlines(ChangesResult[] homes, string pattern) =>
        Share(homes, home => Regex.IsMatch(Verdict.Of(home).Headline, pattern));

    /// <summary>A delay counts the first changed day as 1. A home with no alarm counts as an endless delay.</summary>
    private static string Delays(ChangesResult[] homes, string kind, int fromDay)
    {
        double[] delays =
        [
            .. homes.Select(home => home.Alarms().Where(alarm => alarm.Kind == kind)
                .Select(alarm => WalkSeries.DayOf(alarm.Detected) - fromDay + 1.0)
                .FirstOrDefault(delay => delay > 0, double.PositiveInfinity))
                .Order(),
        ];
        return $"found {Share(delays, double.IsFinite)}, median delay {delays[delays.Length / 2]}, 90th percentile {delays[delays.Length * 9 / 10]}";
    }

    private static double NetCmS(ChangesResult home, Func<int, double> changeCmS, int days) => home.Overall is { } net
        ? Enumerable.Range(0, days).Skip(WalkSeries.DayOf(net.PresentFrom)).Average(changeCmS) - changeCmS(0)
        : double.NaN;

    private static string NetRight(ChangesResult[] homes, Func<int, double> changeCmS, int days) => Share(
        homes, home => NetCmS(home, changeCmS, days) / 100 is var truth
            && home.Overall?.Interval.Low <= truth && truth <= home.Overall.Interval.High);

    private void Steady()
    {
        Console.WriteLine("No change, for a year: alarms a home-year");
        foreach (ChangeScenario scenario in Scenarios)
        {
            ChangesResult[] homes = Run(Year, seed => scenario.Draw(_ => 0, Year, seed));
            Console.WriteLine($"  {scenario.Name,-22} slowing {homes.Average(home => home.Changes.Count(change => change.Size < 0)):F2} "
                + $"({homes.Average(home => home.Changes.Count(change => change is { Size: < 0, Holds: true })):F2} hold), "
                + $"fewer {homes.Average(home => home.FewerWalks.Count):F2}, variable {homes.Average(home => home.MoreVariable.Count):F2}, "
                + $"any {homes.Average(AllAlarms):F2}; "
                + $"\"no lasting change\" {Headlines(homes, "^No lasting")}; "
                + $"right: overall {Right(homes.Select(home => home.Overall?.Interval), 0)}, "
                + $"slope {Right(homes.Select(home => home.SlopePerYear?.Interval), 0)}, "
                + $"current speed {Right(homes.Select(home => home.Levels?.Latest(home.Overall?.PresentFrom)?.Interval), scenario.UsualCmS)}");
        }

        var weekends = new WalkSeries { SpeedCmS = day => day % 7 >= 5 ? 82 : 90 };
        (string, WalkSeries)[] awkward =
            [("1 walk a day", new() { WalksPerDay = 1 }), ("SD 8 between days", new() { BetweenDaysSdCmS = 8 }),
                ("weekends 8 cm/s slower", weekends)];
        foreach ((string name, WalkSeries series) in awkward)
        {
            ChangesResult[] homes = Run(Year, seed => series.Draw(Year, seed));
            Console.WriteLine(
                $"  independent days, {name}: any {homes.Average(AllAlarms):F2}, absences {homes.Average(home => home.Absences.Count):F2}");
        }

        static int AllAlarms(ChangesResult home) => home.Changes.Count + home.FewerWalks.Count + home.MoreVariable.Count;
    }

    private void Drops()
    {
        Console.WriteLine("A sudden drop");
        foreach (ChangeScenario scenario in Scenarios)
        {
            Drop(scenario, sizeCmS: -10, steadyDays: 120);
        }

        Drop(ChangeScenario.Independent, sizeCmS: -10, steadyDays: 30);
        Drop(ChangeScenario.Independent, sizeCmS: -5, steadyDays: 30);
        Drop(ChangeScenario.Independent, sizeCmS: -5, steadyDays: 90);
        Drop(ChangeScenario.Independent, sizeCmS: -5, steadyDays: 180);
        Drop(ChangeScenario.Realistic, sizeCmS: -5, steadyDays: 120);
        Drop(ChangeScenario.Realistic, sizeCmS: -20, steadyDays: 120);
        Drop(ChangeScenario.Realistic, sizeCmS: -10, steadyDays: 180, daysAfter: 180);
    }

    private void Drop(ChangeScenario scenario, int sizeCmS, int steadyDays, int daysAfter = DaysAfterDrop)
    {
        int days = steadyDays + daysAfter;
        ChangesResult[] homes = Run(days, seed => scenario.Draw(day => day < steadyDays ? 0 : sizeCmS, days, seed));
        Change[] found =
        [
            .. homes.SelectMany(home => home.Changes.Where(change => change.Size < 0 && WalkSeries.DayOf(change.Detected) >= steadyDays).Take(1)),
        ];
        Console.WriteLine($"  {scenario.Name,-22} {sizeCmS,3} cm/s on day {steadyDays,3} of {days}: "
            + $"{Delays(homes, ResidentAlarm.Slowing, steadyDays)}; "
            + $"size {found.Select(change => 100 * change.Size).Median():F1}, "
            + $"in review {found.Select(change => 100 * change.Review.Size).Median():F1}; "
            + $"right: alarm {Right(found.Select(change => change.Interval), sizeCmS)}, "
            + $"review {Right(found.Select(change => change.Review.Interval), sizeCmS)}, "
            + $"onset {Share(found, change => Spans(change.OnsetEarliest, change.OnsetLatest))} "
            + $"and {Share(found, change => Spans(change.Review.OnsetEarliest, change.Review.OnsetLatest))}, "
            + $"overall {Right(homes.Select(home => home.Overall?.Interval), sizeCmS)}; "
            + $"headline slower {Share(homes, home => Verdict.Of(home).Slower)}, gradual {Headlines(homes, "gradual")}, "
            + $"steady since {Share(homes, home => home.Course == Course.Steady)}");

        bool Spans(LocalDate earliest, LocalDate latest) => WalkSeries.DayOf(earliest) <= steadyDays && steadyDays <= WalkSeries.DayOf(latest);
    }

    private void Declines()
    {
        const int Days = 2 * Year;
        Console.WriteLine("A decline of 5 cm/s a year for two years, each sensor dead for four days a year");
        foreach (ChangeScenario scenario in Scenarios.Where(scenario => scenario.Series is not null))
        {
            ChangeScenario batteries = scenario with { Series = scenario.Series! with { DeadSensor = RealisticSeries.BatteryChanges } };
            ChangesResult[] homes = Run(Days, seed => batteries.Draw(Decline, Days, seed));
            Console.WriteLine($"  {scenario.Name,-22} slope {homes.Average(home => 100 * home.SlopePerYear!.Size):F1} "
                + $"(SD {homes.Select(home => 100 * home.SlopePerYear!.Size).StandardDeviation():F1}), "
                + $"clearly negative {Share(homes, home => home.SlopePerYear!.Interval.High < 0)}; "
                + $"headline slower {Share(homes, home => Verdict.Of(home).Slower)}, gradual {Headlines(homes, "gradual")}, "
                + $"faster {Headlines(homes, "sped up|faster")}; still falling {Share(homes, home => home.Course == Course.Falling)}; "
                + $"any slowing alarm {Share(homes, home => home.Changes.Any(change => change.Size < 0))}; "
                + $"right: slope {Right(homes.Select(home => home.SlopePerYear?.Interval), -5)}, "
                + $"overall {Right(homes.Select(home => home.Overall?.Interval), Decline(Days - NetChange.Days))}");
        }

        static double Decline(int day) => -5.0 * day / Year;
    }

    private void Others()
    {
        const int Onset = 120;
        const int Days = Onset + 74;
        RealisticSeries usual = new();
        Console.WriteLine($"Other changes after {Onset} days of the realistic series");
        foreach (int walks in (int[])[18, 6])
        {
            foreach (double share in (double[])[0.3, 0.6])
            {
                RealisticSeries fewer = usual with { WalksPerDay = day => day < Onset ? walks : share * walks };
                ChangesResult[] fewerHomes = Run(Days, seed => fewer.Draw(Days, seed));
                HabitChange[] told = [.. fewerHomes.SelectMany(home => home.FewerWalks.Where(change => change.Holds).Take(1))];
                Console.WriteLine($"  from {walks} walks a day to {share * walks:F1}: {Delays(fewerHomes, ResidentAlarm.FewerWalks, Onset)}; "
                    + $"dated within 3 days {Share(told, change => Math.Abs(WalkSeries.DayOf(change.Onset) - Onset) <= 3)}, "
                    + $"from {told.Average(change => change.Before):F1}");
            }

            RealisticSeries variable = usual with { WalksPerDay = _ => walks, Variation = day => day < Onset ? 0.25 : 0.4 };
            Console.WriteLine($"  variation from 0.25 to 0.40 at {walks} walks a day: "
                + Delays(Run(Days, seed => variable.Draw(Days, seed)), ResidentAlarm.MoreVariable, Onset));
        }

        foreach (int rampDays in (int[])[90, Year])
        {
            RealisticSeries ramp = usual with { SpeedCmS = day => 61 - (10 * Math.Clamp((day - Onset + 1.0) / rampDays, 0, 1)) };
            int days = Onset + rampDays + DaysAfterDrop;
            Console.WriteLine(
                $"  10 cm/s slower over {rampDays} days: {Delays(Run(days, seed => ramp.Draw(days, seed)), ResidentAlarm.Slowing, Onset)}");
        }

        RealisticSeries stay =
            usual with { SpeedCmS = day => 61 + Recovery(day), WalksPerDay = day => day is >= Onset and < Onset + 14 ? 0 : 18 };
        ChangesResult[] homes = Run(Days, seed => stay.Draw(Days, seed));
        Console.WriteLine($"  14 days away, then 25 cm/s slower, recovering to 11 slower: headline slower {Headlines(homes, "slow")}, "
            + $"partly recovered {Headlines(homes, "partly recovered")}, faster {Headlines(homes, "sped up|faster")}; "
            + $"absence listed {Share(homes, home => home.Absences is [{ Days: 14 }])}; right: overall {NetRight(homes, Recovery, Days)}");

        static double Recovery(int day) => day < Onset + 14 ? 0 : -10 - (15 * Math.Exp(-(day - Onset - 14) / 18.0));
    }

    // One thread, so that the process's CPU time is the analysis's. The seeds differ from the tests'.
    private ChangesResult[] Run(int days, Func<int, HomeHistory> draw) =>
    [
        .. Enumerable.Range((_tuning ? 1_000_000 : 5_000_000) + (days * 1000), _homes).Select(seed =>
        {
            var observations = new Observations(draw(seed));
            _ = observations.Line;
            TimeSpan before = Environment.CpuUsage.TotalTime;
            ChangesResult result = ChangeAnalysis.Run(observations);
            _analysing += Environment.CpuUsage.TotalTime - before;
            _homeYears += (double)days / Year;
            return result;
        }),
    ];
}
