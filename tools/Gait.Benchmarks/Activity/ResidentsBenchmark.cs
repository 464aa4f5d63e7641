using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Analysis.Residents;
using Gait.Model.Records;
using Gait.Model.Tags;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Activity;

internal sealed class ResidentsBenchmark : IBenchmark
{
    private const int Days = 28;

    private static readonly int[] Seeds = [.. Enumerable.Range(11, 20)];

    public string Name => "residents";

    public string Description => "Attribution by tags against judging each sample alone, and by speeds alone, in simulation.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine("| noise dB | walks | right | wrong | nobody | nearest sample alone | three alone | seven alone "
            + "| error of 20th, 50th, 80th cm/s | untagged walks given to nobody |\n|---|---|---|---|---|---|---|---|---|---|");
        foreach (double noiseSdDb in new[] { 3, 5, 8 })
        {
            PrintTags([.. Seeds.Select(seed => new TaggedHome(seed) { NoiseSdDb = noiseSdDb })]);
        }

        Console.WriteLine();
        Console.WriteLine("| speeds cm/s | homes told apart | walks right | error of 20th, 50th, 80th cm/s |\n|---|---|---|---|");
        foreach (double faster in new[] { 0.6, 0.7, 0.8, 0.9, 1.0 })
        {
            PrintSpeeds(faster);
        }

        return Task.CompletedTask;
    }

    private static void PrintTags(TaggedHome[] homes)
    {
        List<double[]> errors = [];
        List<int> verdicts = [];
        int[] reaches = [0, 1, 3];
        int[] rightAlone = new int[reaches.Length];
        foreach (TaggedHome home in homes)
        {
            (IReadOnlyList<TaggedWalk> walks, IEnumerable<TagSample> samples) = home.Live(Days);
            var tags = new TagData(home.Calibrate(), [.. samples]);
            ResidentsResult result = new HomeAnalyses(Observe(walks).History) { Tags = tags }.Residents;
            verdicts.AddRange(Verdicts(home, walks, result));
            errors.AddRange(Errors(home, walks, result));
            foreach ((int i, int reach) in reaches.Index())
            {
                string[] walkers = SampleAloneAttribution.Walkers(Observe(walks), tags, reach);
                rightAlone[i] += walks.Zip(walkers).Count(pair => pair.First.Walker == pair.Second);
            }
        }

        string Percent(int count) => $"{100.0 * count / verdicts.Count:F1}%";
        Console.WriteLine($"| {homes[0].NoiseSdDb} | {verdicts.Count} | {Percent(verdicts.Count(v => v > 0))} "
            + $"| {Percent(verdicts.Count(v => v < 0))} | {Percent(verdicts.Count(v => v == 0))} "
            + $"| {string.Join(" | ", rightAlone.Select(Percent))} | {MeanOf(errors)} | "
            + $"{100 * homes.Average(UntaggedRefused):F0}% |");
    }

    private static void PrintSpeeds(double faster)
    {
        List<double[]> errors = [];
        List<int> verdicts = [];
        foreach (int seed in Seeds)
        {
            var home = new TaggedHome(seed) { Wearers = [new("Ann", 0.6), new("Bert", faster)] };
            IReadOnlyList<TaggedWalk> walks = home.Live(Days).Walks;
            if (new HomeAnalyses(Observe(walks).History).Residents is { Residents.Count: 2 } result)
            {
                verdicts.AddRange(Verdicts(home, walks, result));
                errors.AddRange(Errors(home, walks, result));
            }
        }

        string figures = errors.Count == 0 ? "- | -" : $"{verdicts.Average(v => v > 0 ? 100 : 0):F1}% | {MeanOf(errors)}";
        Console.WriteLine($"| 60 and {100 * faster:F0} | {errors.Count / 2} of {Seeds.Length} | {figures} |");
    }

    private static double UntaggedRefused(TaggedHome home)
    {
        (IReadOnlyList<TaggedWalk> walks, IEnumerable<TagSample> samples) =
            (home with { Wearers = [.. home.Wearers, new("guest", 1.1)] }).Live(7);
        var tags = new TagData(home.Calibrate(), samples.Where(sample => sample.Tag != "guest"));
        return walks.Zip(TagAttribution.Run(Observe(walks), tags).Weights)
            .Where(pair => pair.First.Walker == "guest")
            .Average(pair => pair.Second.Sum() == 0 ? 1 : 0);
    }

    private static Observations Observe(IEnumerable<TaggedWalk> walks) =>
        new(new HomeHistory(SampleHomes.Line(), [.. walks.Select(walk => walk.Walk)], []));

    /// <summary>For each walk: 1 when most of its weight went to its walker, 0 when it went to nobody, else -1.</summary>
    private static IEnumerable<int> Verdicts(TaggedHome home, IReadOnlyList<TaggedWalk> walks, ResidentsResult result) =>
        walks.Zip(result.Walks, (truth, walk) =>
            walk.Weights[truth.Walker == home.Wearers[0].Name ? 0 : 1] > 0.5 ? 1 : -(int)Math.Round(walk.Weights.Sum()));

    /// <summary>
    /// For each resident, how far the last seven days' percentiles are from those of the walks that were truly theirs.
    /// </summary>
    private static IEnumerable<double[]> Errors(TaggedHome home, IReadOnlyList<TaggedWalk> walks, ResidentsResult result)
    {
        long fromUtcMs = Scripts.StartUtcMs + ((Days - 7) * LocalCalendar.DayMs);
        foreach ((Wearer wearer, ResidentSpeeds resident) in home.Wearers.Zip(result.Residents))
        {
            double[] own =
                [.. walks.Where(w => w.Walker == wearer.Name && w.Walk.UtcMs >= fromUtcMs).Select(w => w.Walk.SpeedMmS / 1000.0)];
            ResidentWeek day = resident.Days[^1];
            yield return [day.P20 - own.Quantile(0.2), day.P50 - own.Quantile(0.5), day.P80 - own.Quantile(0.8)];
        }
    }

    private static string MeanOf(List<double[]> errors) =>
        string.Join(", ", Enumerable.Range(0, 3).Select(i => $"{100 * errors.Average(error => Math.Abs(error[i])):F1}"));
}
