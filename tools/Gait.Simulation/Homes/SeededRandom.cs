using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Gait.Simulation.Homes;

/// <summary>Random numbers from a seed. Each purpose has its own stream, so changing one layer leaves the others' draws alone.</summary>
internal sealed class SeededRandom(int seed, string purpose)
{
    private readonly Xoshiro256StarStar _random = new(Mix(seed, purpose), threadSafe: false);

    public bool Chance(double probability) => _random.NextDouble() < probability;

    public double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    /// <summary>A whole number from 0 to one less than <paramref name="count"/>.</summary>
    public int Below(int count) => (int)(_random.NextDouble() * count);

    public T OneOf<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    public double Gaussian(double mean, double sd) => Normal.Sample(_random, mean, sd);

    /// <summary>A normal value, drawn again until it is within the bounds. The mean is first moved within them.</summary>
    public double Gaussian(double mean, double sd, double least, double most)
    {
        while (true)
        {
            double value = Gaussian(Math.Clamp(mean, least, most), sd);
            if (value >= least && value <= most)
            {
                return value;
            }
        }
    }

    /// <summary>The time to the next event of a Poisson process.</summary>
    public double Wait(double mean) => -mean * Math.Log(1 - _random.NextDouble());

    // FNV-1a, because string.GetHashCode differs from process to process.
    private static int Mix(int seed, string purpose)
    {
        uint hash = 2166136261;
        foreach (char letter in purpose)
        {
            hash = (hash ^ letter) * 16777619;
        }

        return (int)(hash + ((uint)seed * 2654435761));
    }
}
