using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

internal sealed class CollisionsBenchmark : IBenchmark
{
    private const int Homes = 20;
    private const int WalksEach = 882;

    public string Name => "collisions";

    public string Description => "Simulated speed errors with colliding bursts, repaired and by first copy.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"Simulated: {Homes} uncalibrated lines, {WalksEach} walks each. Errors in cm/s; fast is above 130 cm/s.");
        Console.WriteLine($"{"air",-36}{"dating",-12} caught  fast   bias    SD  fast bias  doubtful  SD of rest  invented");
        foreach (int copies in (int[])[5, 6, 9])
        {
            Print($"{copies} copies", new RadioModel { Copies = copies }, firstCopy: false);
            Print($"{copies} copies", new RadioModel { Copies = copies }, firstCopy: true);
        }

        Print("5 copies, stronger signal survives", new RadioModel { Overlap = Overlap.StrongestSurvives }, firstCopy: false);
        Print("5 copies, stamps up to 20 ms late", new RadioModel { JitterMs = 20 }, firstCopy: false);
        Print("5 copies, 10% loss", new RadioModel { Loss = 0.1 }, firstCopy: false);
        Print("no collisions, no loss", RadioModel.Ideal, firstCopy: false);
        return Task.CompletedTask;
    }

    private static void Print(string name, RadioModel air, bool firstCopy)
    {
        Accuracy all = Accuracy.OnAir(air, Homes, WalksEach, firstCopy);
        double doubtful = 1 - ((double)all.Trusted.Caught.Count / all.Caught.Count);
        Console.WriteLine($"{name,-36}{(firstCopy ? "first copy" : "repaired"),-12}{all.CaughtShare,7:P1}{all.FastCaughtShare,6:P0}"
            + $"{all.Bias,7:F1}{all.Sd,6:F1}{all.FastBias,11:F1}{doubtful,10:P1}{all.Trusted.Sd,12:F1}{all.Invented,10}");
    }
}
