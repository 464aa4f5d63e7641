using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Setup.Learning;

/// <summary>Learns from a recording of the walks and then the waves.</summary>
internal sealed class CaptureLearner(HomeDraft draft, IReadOnlyList<HeardBurst> bursts, Action<string> say)
{
    // A longer pause ends the walks, even if one of the six went unheard.
    private const long LongestPauseMs = 60_000;

    // A room sensor at the line's end that fires this soon after the last walk has only seen the walker arrive.
    private const long ArrivalMs = 5000;

    private long _walksEndMs = long.MinValue;

    public void LearnLine()
    {
        LineFinder finder = draft.NewLineFinder();
        foreach (HeardBurst burst in bursts)
        {
            finder.Hear(burst);
        }

        LineFinding finding = finder.Find();
        if (finding is not { Doubt: null, Best: { } line })
        {
            throw new JobFailedException($"The line was not found: {finding.Doubt}");
        }

        say($"Found the line in {line.Forward} forward and {line.Return} return walks.");
        draft.SetLine(finding);
        _walksEndMs = line.Passes[0].EndMs;
        foreach (HeardPass pass in line.Passes.Take(2 * LineFinder.WalksEachWay))
        {
            _walksEndMs = pass.StartMs - _walksEndMs <= LongestPauseMs ? pass.EndMs : _walksEndMs;
        }
    }

    /// <summary>Gives the waves the names in order, and returns the sensors left without one.</summary>
    public Sensor[] LearnRooms(IReadOnlyList<Sensor> wanted)
    {
        WaveFinder finder = draft.NewWaveFinder();
        var waves = new List<Wave>();
        foreach (HeardBurst burst in bursts.Where(burst => burst.AtMs <= _walksEndMs + ArrivalMs))
        {
            finder.Overhear(burst);
        }

        finder.NextTurn();
        foreach (HeardBurst burst in bursts.Where(burst => burst.AtMs > _walksEndMs + ArrivalMs))
        {
            if (finder.Hear(burst, wanted.ElementAtOrDefault(waves.Count)?.Source) is { } wave)
            {
                waves.Add(wave);
                finder.NextTurn();
            }
        }

        if (waves.Count == wanted.Count
            && wanted.Zip(waves).All(pair => pair.First.Kind == SensorKind.Motion || pair.Second.IsContact))
        {
            foreach ((Sensor sensor, Wave wave) in wanted.Zip(waves))
            {
                draft.Name(sensor, wave);
            }

            return [];
        }

        // One wave too many or too few would shift every name after it, so none is guessed.
        if (waves.Count > 0)
        {
            say($"The capture has {waves.Count} wave(s), at {string.Join(' ', waves.Select(wave => wave.Address))}, "
                + $"which do not match the {wanted.Count} name(s). Give one --room or --door for each wave, in order.");
        }

        return [.. wanted.Where(sensor => waves.All(wave => wave.Address != sensor.Source))];
    }
}
