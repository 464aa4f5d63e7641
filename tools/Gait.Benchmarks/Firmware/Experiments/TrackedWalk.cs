using System.Globalization;
using System.IO.Compression;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>A real person's track from the Jülich corridor experiments, and what the firmware made of it under a simulated line.</summary>
/// <param name="TrueCmS">The line's length over the time that the head took between the outer tape marks.</param>
/// <param name="Stops">Whether the head, between those marks, once advanced less than <see cref="StopCm"/> in a second.</param>
/// <param name="PaceRatio">The time in the slowest of the three gaps between the marks, over that in the fastest.</param>
/// <param name="Found">The walk, or null if there was none.</param>
internal sealed record TrackedWalk(double TrueCmS, bool Stops, double PaceRatio, Walk? Found)
{
    public const double StopCm = 10;

    private const int FramesPerSecond = 16;
    private const double StepMs = 1000.0 / FramesPerSecond;
    private const double LengthCm = 183;

    /// <summary>Longer than the slowest track, with time for the OFF codes after it.</summary>
    private const long EveryMs = 300_000;

    /// <summary>Further walks that the same track gave.</summary>
    public int Extra { get; init; }

    public double ErrorCmS => (Found!.SpeedMmS / 10.0) - TrueCmS;

    public bool IsTrusted => Found is not null && Found.IsTrusted();

    /// <summary>Each person's progress along a line centred on y = 0. The columns are person, frame, x, y and z, and people walk toward negative y.</summary>
    public static List<double[]> Read(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return
        [
            .. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .GroupBy(row => row[0], row => (LengthCm / 2) - double.Parse(row[3], CultureInfo.InvariantCulture))
                .Select(person => person.ToArray())
                .Where(alongCm => alongCm[0] < -LengthCm && alongCm[^1] > 2 * LengthCm),
        ];
    }

    /// <summary>Plays the tracks one at a time, in a random order and by turns forward and back, under a new uncalibrated line.</summary>
    public static IEnumerable<TrackedWalk> Play(IEnumerable<double[]> people, Simulator line)
    {
        var random = new SeededRandom(line.Seed, "order");
        Track[] tracks =
        [
            .. people.OrderBy(_ => random.Between(0, 1))
                .Select((alongCm, i) => new Track(Scripts.StartUtcMs + (i * EveryMs), alongCm, StepMs, i % 2 == 0 ? 1 : -1)),
        ];
        ILookup<long, Walk> found = LineRun.ByCapture(line, tracks).Walks
            .ToLookup(walk => (walk.UtcMs!.Value - Scripts.StartUtcMs) / EveryMs);
        return tracks.Select((track, i) =>
        {
            double fromMs = track.ReachesMs(0)!.Value;
            double untilMs = track.ReachesMs(LengthCm)!.Value;
            int first = (int)Math.Ceiling(fromMs / StepMs);
            bool stops = Enumerable.Range(first, Math.Max((int)(untilMs / StepMs) - FramesPerSecond - first, 0))
                .Any(frame => track.AlongCm[frame + FramesPerSecond] - track.AlongCm[frame] < StopCm);
            double[] gapsMs =
            [
                .. Enumerable.Range(0, 3).Select(gap => track.ReachesMs((gap + 1) * LengthCm / 3)!.Value - track.ReachesMs(gap * LengthCm / 3)!.Value),
            ];
            return new TrackedWalk(1000 * LengthCm / (untilMs - fromMs), stops, gapsMs.Max() / gapsMs.Min(), found[i].FirstOrDefault())
            {
                Extra = Math.Max(found[i].Count() - 1, 0),
            };
        });
    }
}
