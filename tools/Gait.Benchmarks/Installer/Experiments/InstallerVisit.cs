using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Installer.Experiments;

/// <summary>
/// A simulated visit to a seeded home, made hard for `gait learn`: arbitrary addresses, room sensors that fire before, during
/// and after each walk, and neighbours, some with a line of their own.
/// </summary>
internal sealed class InstallerVisit
{
    private const int WaveMs = 45_000;

    private static readonly string[] RoomIds = ["kitchen", "bedroom", "bathroom"];
    private static readonly string[] NextDoorIds = ["next1", "next2", "next3", "next4"];
    private static readonly string[] EndIds = ["near end", "far end"];

    private readonly string[] _lineIds;
    private readonly SeededRandom _random;
    private readonly List<Movement> _script = [];
    private readonly Simulator _simulator;
    private readonly double[] _positionsCm;
    private long _nowMs = Scripts.StartUtcMs;

    public InstallerVisit(int seed, int lineSensors = HomeLimits.MostLineSensors)
    {
        _lineIds = [.. Enumerable.Range(1, lineSensors).Select(number => $"line{number}")];
        _random = new SeededRandom(seed, "installer");
        bool even = _random.Chance(0.7);
        double cm = 0;
        _positionsCm = [0, .. _lineIds.Skip(1).Select(_ => cm += even ? 61 : Math.Round(_random.Between(45, 90)))];
        string[] addresses =
        [
            .. Enumerable.Range(0, 256).OrderBy(_ => _random.Between(0, 1)).Select(
                code => $"{(char)('A' + (code / 16))}{(code % 16) + 1}"),
        ];
        string[] ids = [.. _lineIds, .. RoomIds, .. EndIds, "hall", .. NextDoorIds];
        Sensor[] sensors = [.. ids.Zip(addresses, (id, at) => new Sensor(id, at))];
        Truth = new Home("trial", sensors) { Line = new SensorLine(_lineIds, _positionsCm) };
        _simulator = new Simulator(Truth, seed)
        {
            Sensors = new SensorModel { PlacementSdCm = 4 },
            Air = new RadioModel { Neighbours = addresses[^(3 + _random.Below(6))..], NeighbourBurstsPerHour = _random.Between(10, 60) },
        };
        Walk();
        Wave();
    }

    /// <summary>The home as it really is, with the next flat's line among its sensors.</summary>
    public Home Truth { get; }

    /// <summary>The home as the installer knows it: names and positions, and no address.</summary>
    public Home Blank => Truth with { Sensors = [.. _lineIds.Concat(RoomIds).Select(id => new Sensor(id))] };

    public IEnumerable<SerialRead> Reads => _simulator.Reads(_script.OrderBy(movement => movement.UtcMs));

    private void Walk()
    {
        double usualCmS = _random.Between(70, 140);
        double[] endViewCm = [_random.Between(50, 300), _random.Between(50, 300)];
        double? hallViewCm = _random.Chance(0.3) ? _random.Between(50, 250) : null;
        long startMs = _nowMs;
        for (int walk = 0; walk < 6; walk++)
        {
            double speedCmS = _random.Gaussian(usualCmS, 8);
            long At(double cm) => _nowMs + (long)(cm / speedCmS * 1000);
            int from = walk % 2;
            _script.Add(new Motion(At(-_random.Between(200, 350)), EndIds[from]));
            _script.Add(new Pass(_nowMs, speedCmS, from == 0 ? 1 : -1));
            if (hallViewCm is { } viewCm)
            {
                _script.Add(new Motion(At((_positionsCm[^1] / 2) - _random.Gaussian(viewCm, 30)), "hall"));
            }

            long arrivedMs = At(_positionsCm[^1] + _random.Gaussian(endViewCm[1 - from], 25));
            _nowMs = arrivedMs + (long)_random.Between(13_000, 20_000);
            for (long ms = arrivedMs; ms < _nowMs - 4000; ms += (long)_random.Wait(6000) + 1)
            {
                _script.Add(new Motion(ms, EndIds[1 - from]));
            }
        }

        for (int walks = _random.Chance(0.25) ? 1 + _random.Below(2) : 0; walks > 0; walks--)
        {
            long atMs = (long)_random.Between(startMs, _nowMs);
            _script.AddRange(NextDoorIds.Select((id, index) => new Motion(atMs + (long)_random.Gaussian(index * 800, 60), id)));
        }
    }

    private void Wave()
    {
        foreach (string room in RoomIds)
        {
            _script.Add(new Motion(_nowMs, _random.OneOf(EndIds)));
            _nowMs += (long)_random.Between(5000, 15_000);
            _script.AddRange(Enumerable.Range(0, WaveMs / 500).Select(step => new Motion(_nowMs + (step * 500), room)));
            _nowMs += WaveMs + 3000;
        }
    }
}
