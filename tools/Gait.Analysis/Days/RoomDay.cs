using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Days;

/// <summary>
/// All that the walkers stage knows of one local day's firings. It is worked out from that day's firings and the home file alone, so it
/// can be stored. Sensors are numbered in the home file's order.
/// </summary>
/// <param name="Date">The local day.</param>
/// <param name="StartUtcMs">Its first moment, at which the first slot begins.</param>
/// <param name="Firings">For each slot of ten minutes, the firings of the home file's sensors.</param>
/// <param name="RoomChanges">For each slot, the firings that were in another room than the one before.</param>
/// <param name="DoorSlots">The slots in which an entrance opened or closed.</param>
/// <param name="QuickChanges">The changes of room that were quick enough to be two people's, each a packed <see cref="Hop"/>.</param>
/// <param name="ShortestHops">For each slot and two sensors in different rooms, the shortest delay between them, if it was short.</param>
/// <param name="SlowHops">For each two sensors, the slots in which the shortest delay was long. The count takes the slot's place.</param>
internal sealed record RoomDay(
    LocalDate Date,
    long StartUtcMs,
    int[] Firings,
    int[] RoomChanges,
    int[] DoorSlots,
    int[] QuickChanges,
    int[] ShortestHops,
    int[] SlowHops)
{
    public const long SlotMs = 10 * 60_000;

    /// <summary>The start and the end of each span that <see cref="StillSpans"/> finds.</summary>
    public long[] Still { get; init; } = [];

    public static RoomDay Of(LocalDate date, TimeRange range, IReadOnlyList<Firing> firings, SensorRooms rooms)
    {
        int slots = (int)((range.DurationMs + SlotMs - 1) / SlotMs);
        (int[] counts, int[] changes) = (new int[slots], new int[slots]);
        (SortedSet<int> doors, List<int> quick, var shortest) = ([], [], new ShortestDelays(rooms));
        SensorEvent? last = null;
        foreach (Firing firing in firings)
        {
            if (!rooms.TryFind(firing.Sensor, out int sensor))
            {
                continue;
            }

            int slot = (int)((firing.UtcMs - range.FromUtcMs) / SlotMs);
            counts[slot]++;
            if (rooms[sensor].Kind == SensorKind.Entrance)
            {
                doors.Add(slot);
            }

            if (last is { } before && rooms.RoomOf(before.Sensor) != rooms.RoomOf(sensor))
            {
                changes[slot]++;
                if (firing.UtcMs - before.UtcMs < Hop.LongestJumpMs)
                {
                    quick.Add(new Hop(slot, before.Sensor, sensor, Hop.BinOf(firing.UtcMs - before.UtcMs)).Pack());
                }
            }

            last = new SensorEvent(firing.UtcMs, sensor);
            shortest.Add(slot, firing.UtcMs, sensor);
        }

        shortest.EndSlot();
        return new RoomDay(date, range.FromUtcMs, counts, changes, [.. doors], [.. quick], [.. shortest.Short], [.. shortest.Slow()])
        {
            Still = StillSpans.Of(range, firings, rooms),
        };
    }

    /// <summary>
    /// Takes every two sensors that fired in a slot, not only neighbours in time, so a failed sensor between them changes nothing.
    /// </summary>
    private sealed class ShortestDelays(SensorRooms rooms)
    {
        private const int Unseen = int.MaxValue;

        private readonly long[] _lastUtcMs = new long[rooms.Count];
        private readonly int[] _bins = new int[rooms.Count * rooms.Count];
        private readonly int[] _slow = new int[rooms.Count * rooms.Count];
        private readonly List<int> _fired = [];
        private int _slot;

        public List<int> Short { get; } = [];

        public IEnumerable<int> Slow() => _slow.Index()
            .Where(pair => pair.Item > 0)
            .Select(pair => new Hop(pair.Item, pair.Index / rooms.Count, pair.Index % rooms.Count, Hop.Bins - 1).Pack());

        public void Add(int slot, long utcMs, int to)
        {
            if (slot != _slot)
            {
                EndSlot();
                _slot = slot;
            }

            if (!_fired.Contains(to))
            {
                _fired.Add(to);
                _fired.ForEach(other => _bins[(other * rooms.Count) + to] = _bins[(to * rooms.Count) + other] = Unseen);
            }

            foreach (int from in _fired)
            {
                ref int bin = ref _bins[(from * rooms.Count) + to];
                bin = Math.Min(bin, Hop.BinOf(utcMs - _lastUtcMs[from]));
            }

            _lastUtcMs[to] = utcMs;
        }

        public void EndSlot()
        {
            foreach (int from in _fired)
            {
                foreach (int to in _fired)
                {
                    int bin = rooms.RoomOf(from) == rooms.RoomOf(to) ? Unseen : _bins[(from * rooms.Count) + to];
                    _slow[(from * rooms.Count) + to] += bin == Hop.Bins - 1 ? 1 : 0;
                    if (bin < Hop.Bins - 1)
                    {
                        Short.Add(new Hop(_slot, from, to, bin).Pack());
                    }
                }
            }

            _fired.Clear();
        }
    }
}

/// <summary>The delay from one sensor's firing to another's, in bins of a quarter of a second.</summary>
internal readonly record struct Hop(int Slot, int From, int To, int Bin)
{
    /// <summary>The last bin holds every delay of 12 seconds or more.</summary>
    public const int Bins = 49;

    /// <summary>One person can get anywhere in a home in this time.</summary>
    public const int LongestJumpMs = 8000;

    public const int BinMs = 250;

    public static int BinOf(long delayMs) => (int)Math.Min(Bins - 1, delayMs / BinMs);

    public static Hop Unpack(int packed) => new((packed >> 6) & 0xFF, (packed >> 14) & 0x1FF, packed >>> 23, packed & 0x3F);

    /// <summary>There is room for 512 sensors.</summary>
    public int Pack() => (To << 23) | (From << 14) | (Slot << 6) | Bin;
}
