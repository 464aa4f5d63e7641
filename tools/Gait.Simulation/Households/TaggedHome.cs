using Gait.Model.Records;
using Gait.Model.Tags;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Households;

/// <summary>
/// People with tags in the flat of <see cref="TagRadio"/>. They move in metres and seconds between its seats, each on their own,
/// and know nothing of the four states. Two of the six seats are close to the line, where a sitter is easily taken for the walker.
/// </summary>
internal sealed record TaggedHome(int Seed)
{
    private const int PeriodMs = 4000;
    private const double HalfLineM = 0.915;
    private const double NearM = 4;
    private const double MeanStayMs = 20 * 60_000;
    private const long AwakeMs = 12 * TimeSpan.MillisecondsPerHour;
    private const long AroundWalkMs = 20_000;

    private static readonly (double X, double Y)[] Seats = [(-6.5, 2.5), (-5, -2), (-2.5, 0.8), (2.5, -0.8), (5, 2), (6.5, -2)];

    public IReadOnlyList<Wearer> Wearers { get; init; } = [new("Ann", 0.6), new("Bert", 0.9)];

    /// <summary>The SD of a sample's strength at one place.</summary>
    public double NoiseSdDb { get; init; } = 5;

    /// <summary>Two minutes in each of left, test and right, moving about, and one at each of the four far seats.</summary>
    public TagCalibration Calibrate()
    {
        var radio = new TagRadio(NoiseSdDb, Seed);
        var random = new SeededRandom(Seed, "calibration");
        List<CalibrationSample> samples = [];
        void Record(TagState state, double x, double y) => samples.Add(new CalibrationSample("", state, "", radio.Hear(x, y, random)));

        for (int i = 0; i < 30; i++)
        {
            Record(TagState.Left, random.Between(-NearM, -HalfLineM), random.Between(-1, 1));
            Record(TagState.Test, random.Between(-HalfLineM, HalfLineM), random.Between(-0.3, 0.3));
            Record(TagState.Right, random.Between(HalfLineM, NearM), random.Between(-1, 1));
        }

        foreach ((double x, double y) in Seats.Where(seat => Math.Abs(seat.X) > NearM))
        {
            for (int i = 0; i < 15; i++)
            {
                Record(TagState.Other, random.Gaussian(x, 0.5), random.Gaussian(y, 0.5));
            }
        }

        return new TagCalibration(TagRadio.Stations, [.. samples.Where(sample => !sample.Rssi.All(float.IsNaN))]);
    }

    /// <summary>The walks, in time order, and the tags' samples. To save time, only those near a walk are made.</summary>
    public (IReadOnlyList<TaggedWalk> Walks, IEnumerable<TagSample> Samples) Live(int days)
    {
        List<TaggedWalk> walks = [];
        List<(double UtcMs, double X, double Y)>[] tracks = [.. Wearers.Select(wearer => Track(wearer, days, walks))];
        TaggedWalk[] ordered =
        [
            .. walks.OrderBy(walk => walk.Walk.UtcMs).Select((walk, seq) => walk with { Walk = walk.Walk with { Seq = seq } }),
        ];
        return (ordered, Wearers.Zip(tracks).SelectMany(person => Samples(person.First.Name, person.Second, ordered)));
    }

    private List<(double UtcMs, double X, double Y)> Track(Wearer wearer, int days, List<TaggedWalk> walks)
    {
        var random = new SeededRandom(Seed, $"track {wearer.Name}");
        List<(double UtcMs, double X, double Y)> track = [(0, Seats[0].X, Seats[0].Y)];
        for (int day = 0; day < days; day++)
        {
            double morningMs = Scripts.StartUtcMs + (day * TimeSpan.MillisecondsPerDay);
            for (double nowMs = morningMs + random.Wait(MeanStayMs); nowMs < morningMs + AwakeMs; nowMs += random.Wait(MeanStayMs))
            {
                (_, double fromX, double fromY) = track[^1];
                (double toX, double toY) = random.OneOf(Seats);
                double speed = random.Gaussian(wearer.MeanSpeed, wearer.SpeedSd, 0.15, 2.4);
                if (fromX * toX < 0)
                {
                    double toLineMs = 1000 * (Math.Abs(fromY) + Math.Abs(fromX) - HalfLineM) / speed;
                    var walk =
                        new Walk("00000001", 0, (long)(nowMs + toLineMs), Math.Sign(toX), (int)(speed * 1000), [], WalkFlag.None);
                    walks.Add(new TaggedWalk(walk, wearer.Name));
                }

                // Out to the corridor, along it, and in to the seat.
                track.Add((nowMs, fromX, fromY));
                foreach ((double x, double y) in new[] { (fromX, 0), (toX, 0), (toX, toY) })
                {
                    nowMs += 1000 * double.Hypot(x - track[^1].X, y - track[^1].Y) / speed;
                    track.Add((nowMs, x, y));
                }
            }
        }

        track.Add(track[^1] with { UtcMs = double.MaxValue });
        return track;
    }

    private IEnumerable<TagSample> Samples(string tag, List<(double UtcMs, double X, double Y)> track, TaggedWalk[] walks)
    {
        var radio = new TagRadio(NoiseSdDb, Seed);
        var random = new SeededRandom(Seed, $"radio {tag}");
        long utcMs = random.Below(PeriodMs);
        int leg = 0;
        foreach (long walkUtcMs in walks.Select(walk => walk.Walk.UtcMs.GetValueOrDefault()))
        {
            utcMs += Math.Max(0, (walkUtcMs - AroundWalkMs - utcMs) / PeriodMs) * PeriodMs;
            for (; utcMs < walkUtcMs + AroundWalkMs; utcMs += PeriodMs)
            {
                while (track[leg + 1].UtcMs <= utcMs)
                {
                    leg++;
                }

                var (from, to) = (track[leg], track[leg + 1]);
                double part = (utcMs - from.UtcMs) / (to.UtcMs - from.UtcMs);
                float[] rssi = radio.Hear(double.Lerp(from.X, to.X, part), double.Lerp(from.Y, to.Y, part), random);
                if (!rssi.All(float.IsNaN))
                {
                    yield return new TagSample(utcMs, tag, rssi);
                }
            }
        }
    }
}
