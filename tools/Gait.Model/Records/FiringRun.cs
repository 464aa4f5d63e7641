namespace Gait.Model.Records;

/// <summary>
/// Firings of one sensor in one state, with no other firing between them, within one five-minute slot. The analyses need no more of
/// them than this, so runs are what a database keeps of the firings that it drops.
/// </summary>
internal readonly record struct FiringRun(string Sensor, bool Active, long FirstUtcMs, long LastUtcMs, int Count)
{
    /// <summary>Every time zone's midnight is the start of a slot.</summary>
    public const long SlotMs = 5 * 60_000;

    private const byte Format = 1;

    /// <param name="firings">In time order.</param>
    public static List<FiringRun> Of(IEnumerable<Firing> firings)
    {
        List<FiringRun> runs = [];
        foreach ((long utcMs, string sensor, bool active) in firings)
        {
            if (runs is [.., var run] && run.Sensor == sensor && run.Active == active && run.FirstUtcMs / SlotMs == utcMs / SlotMs)
            {
                runs[^1] = run with { LastUtcMs = utcMs, Count = run.Count + 1 };
            }
            else
            {
                runs.Add(new FiringRun(sensor, active, utcMs, utcMs, 1));
            }
        }

        return runs;
    }

    /// <summary>The firings within each run are spread evenly, so that they give the same runs again.</summary>
    public static List<Firing> Spread(IEnumerable<FiringRun> runs)
    {
        List<Firing> firings = [];
        foreach (FiringRun run in runs)
        {
            for (int i = 0; i < run.Count; i++)
            {
                long sinceFirstMs = i == 0 ? 0 : (run.LastUtcMs - run.FirstUtcMs) * i / (run.Count - 1);
                firings.Add(new Firing(run.FirstUtcMs + sinceFirstMs, run.Sensor, run.Active));
            }
        }

        return firings;
    }

    /// <summary>The runs' firings and those of the others that no run stands for already, in time order.</summary>
    public static IEnumerable<Firing> Merge(IReadOnlyList<FiringRun> runs, IEnumerable<Firing> others)
    {
        if (runs.Count == 0)
        {
            return others;
        }

        ILookup<long, FiringRun> bySlot = runs.ToLookup(run => run.FirstUtcMs / SlotMs);
        return Spread(runs)
            .Concat(others.Where(firing => !bySlot[firing.UtcMs / SlotMs].Any(run => run.Holds(firing))))
            .OrderBy(firing => firing.UtcMs);
    }

    /// <summary>docs/database.md gives the format.</summary>
    public static byte[] Pack(IEnumerable<FiringRun> runs) => Packing.Write(writer =>
    {
        writer.Write(Format);
        Dictionary<string, int> numbers = [];
        long beforeUtcMs = 0;
        foreach (FiringRun run in runs)
        {
            bool isNew = numbers.TryAdd(run.Sensor, numbers.Count);
            writer.Write7BitEncodedInt64(run.FirstUtcMs - beforeUtcMs);
            writer.Write7BitEncodedInt((numbers[run.Sensor] << 2) | (run.Active ? 2 : 0) | (run.Count > 1 ? 1 : 0));
            if (isNew)
            {
                writer.Write(run.Sensor);
            }

            if (run.Count > 1)
            {
                writer.Write7BitEncodedInt(run.Count);
                writer.Write7BitEncodedInt64(run.LastUtcMs - run.FirstUtcMs);
            }

            beforeUtcMs = run.LastUtcMs;
        }
    });

    public static IEnumerable<FiringRun> Unpack(byte[] packed)
    {
        using BinaryReader reader = Packing.Read(packed);
        if (reader.ReadByte() != Format)
        {
            throw new BadInputException("The database holds firings in a format that this gait does not know. Update gait.");
        }

        List<string> sensors = [];
        for (long lastUtcMs = 0; reader.BaseStream.Position < packed.Length;)
        {
            long firstUtcMs = lastUtcMs + reader.Read7BitEncodedInt64();
            int head = reader.Read7BitEncodedInt();
            if (head >> 2 == sensors.Count)
            {
                sensors.Add(reader.ReadString());
            }

            int count = (head & 1) == 0 ? 1 : reader.Read7BitEncodedInt();
            lastUtcMs = firstUtcMs + (count == 1 ? 0 : reader.Read7BitEncodedInt64());
            yield return new FiringRun(sensors[head >> 2], (head & 2) != 0, firstUtcMs, lastUtcMs, count);
        }
    }

    private bool Holds(Firing firing) =>
        firing.UtcMs >= FirstUtcMs && firing.UtcMs <= LastUtcMs && firing.Active == Active && firing.Sensor == Sensor;
}
