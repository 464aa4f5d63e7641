namespace Gait.Simulation.Homes;

/// <summary>The shared frequency. Nobody listens before sending, so bursts overlap.</summary>
internal sealed class Band(RadioModel model, int seed)
{
    // Measured on a real transmitter: 70.1 ms of frame in a period of 110.6 ms.
    private const double FrameShare = 70.1 / 110.6;

    /// <summary>Every copy of every burst, in the order in which they end.</summary>
    public IEnumerable<Copy> Carry(IEnumerable<Transmission> transmissions)
    {
        var onAir = new List<Copy>();
        foreach (Copy started in Copies(transmissions))
        {
            while (onAir.Count > 0 && onAir[0].EndMs <= started.StartMs)
            {
                yield return onAir[0];
                onAir.RemoveAt(0);
            }

            Join(onAir, started);
        }

        foreach (Copy copy in onAir)
        {
            yield return copy;
        }
    }

    private void Join(List<Copy> onAir, Copy started)
    {
        int place = 0;
        for (int i = 0; i < onAir.Count; i++)
        {
            started = started with { Spoiled = started.Spoiled || Spoils(onAir[i], started) };
            onAir[i] = onAir[i] with { Spoiled = onAir[i].Spoiled || Spoils(started, onAir[i]) };
            place += onAir[i].EndMs <= started.EndMs ? 1 : 0;
        }

        onAir.Insert(place, started);
    }

    private bool Spoils(Copy culprit, Copy victim) =>
        model.Overlap == Overlap.DestroysAll || (model.Overlap == Overlap.StrongestSurvives && culprit.Strength >= victim.Strength);

    // In the order in which they start.
    private IEnumerable<Copy> Copies(IEnumerable<Transmission> transmissions)
    {
        var senders = new Dictionary<string, (double PeriodMs, double Strength, double FreeAtMs)>();
        var lengths = new SeededRandom(seed, "burst lengths");
        var waiting = new PriorityQueue<Copy, double>();
        foreach (Transmission transmission in transmissions)
        {
            while (waiting.Count > 0 && waiting.Peek().StartMs <= transmission.UtcMs)
            {
                yield return waiting.Dequeue();
            }

            if (transmission.Code is not X10Code code)
            {
                continue;
            }

            if (!senders.TryGetValue(transmission.Sensor, out (double PeriodMs, double Strength, double FreeAtMs) sender))
            {
                var random = new SeededRandom(seed, $"transmitter {transmission.Sensor}");
                sender = (random.Between(model.PeriodMs.Least, model.PeriodMs.Most), random.Between(0, 1), double.MinValue);
            }

            // A transmitter finishes one burst before it begins the next.
            double startMs = Math.Max(transmission.UtcMs, sender.FreeAtMs);
            int copies = (transmission.Signal == Signal.Still ? model.OffCopies : null) ?? model.Copies;
            copies += lengths.Chance(model.ExtraCopyChance) ? 1 : 0;
            for (int i = 0; i < copies; i++, startMs += sender.PeriodMs)
            {
                waiting.Enqueue(new Copy(startMs, startMs + (sender.PeriodMs * FrameShare), code, sender.Strength), startMs);
            }

            senders[transmission.Sensor] = sender with { FreeAtMs = startMs };
        }

        while (waiting.Count > 0)
        {
            yield return waiting.Dequeue();
        }
    }
}

/// <summary>One frame of a burst on the air. It is spoiled when another overlaps it.</summary>
internal readonly record struct Copy(double StartMs, double EndMs, X10Code Code, double Strength, bool Spoiled = false);
