using Gait.Analysis;
using Gait.Data.Reading;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using static Gait.Analysis.Common.Wording;

namespace Gait.Benchmarks.Activity;

internal sealed class VisitsBenchmark : IBenchmark
{
    private const int Days = 84;

    private static readonly int[] Seeds = [11, 12, 13, 14, 15];

    public string Name => "visits";

    public string Description => "Precision and recall of visits, in simulation or planted in a recording: [HOME.json EVENT-LOG].";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine("| case | true visits | found | precision | recall | precision of time | recall of time |\n|---|---|---|---|---|---|---|");
        if (args is [var homePath, var logPath])
        {
            Home home = HomeFile.Load(homePath);
            Firing[] recording = [.. EventLog.Read(logPath, home, _ => { })];
            Stay[] own = Find(home, recording);
            Print($"planted in {home.Name}", seed =>
            {
                (IReadOnlyList<Firing> firings, IReadOnlyList<Stay> stays) = new Visitors(seed).Overlay(home, recording);

                // Nobody knows the truth of what is found in the recording as it stands, so those periods are not scored.
                bool Scored(Stay stay) => own.All(other => other.OverlapMs(stay) == 0);
                return new VisitScore([.. stays.Where(Scored)], [.. Find(home, firings).Where(Scored)]);
            });
            return Task.CompletedTask;
        }

        Home flat = SampleHomes.Flat();
        Home noDoor = flat with { Sensors = [.. flat.Sensors.Where(sensor => sensor.Kind != SensorKind.Entrance)] };
        Print("3 a week", seed => Simulate(flat, seed, perWeek: 3));
        Print("no entrance sensor", seed => Simulate(noDoor, seed, perWeek: 3));
        Print("10 a week", seed => Simulate(flat, seed, perWeek: 10));
        Print("both people move a third as often", seed => Simulate(flat, seed, perWeek: 3, motionsPerDay: 333));
        Print("no visitors", seed => Simulate(flat, seed, perWeek: 0));
        Print("no visitors, no entrance sensor", seed => Simulate(noDoor, seed, perWeek: 0));
        return Task.CompletedTask;
    }

    private static VisitScore Simulate(Home home, int seed, double perWeek, double motionsPerDay = 1000)
    {
        var simulator = new Simulator(home, seed);
        var visitors = new Visitors(seed) { PerWeek = perWeek };
        visitors = visitors with { Visitor = visitors.Visitor with { MotionsPerDay = motionsPerDay } };
        (IEnumerable<Movement> script, IReadOnlyList<Stay> stays) =
            visitors.Join(home, [.. simulator.Live(new Resident { MotionsPerDay = motionsPerDay }, Days)]);
        return new VisitScore(stays, Find(home, [.. simulator.Firings(script)]));
    }

    private static Stay[] Find(Home home, IReadOnlyList<Firing> firings) =>
    [
        .. new HomeAnalyses(new HomeHistory(home, [], firings)).Visits.Periods
            .Select(period => new Stay(period.FromUtcMs, period.UntilUtcMs)),
    ];

    private static void Print(string name, Func<int, VisitScore> run)
    {
        // The runs are scored as one, each moved to a time of its own.
        const long ApartMs = 10_000 * LocalCalendar.DayMs;
        VisitScore[] runs = [.. Seeds.Select(run)];
        Stay[] All(Func<VisitScore, IReadOnlyList<Stay>> stays) =>
        [
            .. from i in Enumerable.Range(0, runs.Length)
               from stay in stays(runs[i])
               select new Stay(stay.FromUtcMs + (i * ApartMs), stay.UntilUtcMs + (i * ApartMs)),
        ];

        var score = new VisitScore(All(one => one.Truth), All(one => one.Found));
        Console.WriteLine($"| {name} | {score.Truth.Count} | {score.Found.Count} | {Number(score.Precision, 2)} | "
            + $"{Number(score.Recall, 2)} | {Number(score.PrecisionOfTime, 2)} | {Number(score.RecallOfTime, 2)} |");
    }
}
