using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Days;

/// <summary>How often one sensor fired, and when it last did.</summary>
internal readonly record struct SensorCount(string Id, int Firings, long LastUtcMs);

/// <summary>
/// All that the walkers and the episodes need from one local day's firings. It rests on that day's records and the home's sensors
/// alone, so a database stores it. It sees the firings as their runs, and so stays the same when the firings are dropped.
/// </summary>
/// <param name="Movement">When someone moved.</param>
/// <param name="Rooms">Empty on a day without a firing.</param>
/// <param name="SlotFirings">For each of <paramref name="Rooms"/>' slots, the firings of every sensor, listed or not.</param>
/// <param name="Sensors">In the order in which they first fired.</param>
/// <param name="HeardUtcMs">The first and the last firing of every six hours, which is enough to find each long silence.</param>
internal sealed record DaySummary(DayMovement Movement, RoomDay Rooms, int[] SlotFirings, SensorCount[] Sensors, long[] HeardUtcMs)
{
    /// <summary>Raise it whenever a day's summary or its packed form changes, and every stored day is worked out again.</summary>
    public const int Method = 3;

    public LocalDate Date => Movement.Date;

    public int Firings => Sensors.Sum(sensor => sensor.Firings);

    /// <summary>Changes with the method, and with all in the home file that a summary depends on.</summary>
    public static long Fingerprint(Home home) => Packing.Fingerprint(
        [Method, home.Zone.Id, .. home.Sensors.Select(sensor => (sensor.Id, sensor.Room, sensor.Kind)), .. home.Line?.Sensors ?? []]);

    /// <summary>The days that have a walk or a firing, listed dates included.</summary>
    public static IReadOnlyList<DaySummary> Of(HomeHistory history)
    {
        if (history.Firings is StoredFirings stored)
        {
            return stored.Days;
        }

        var calendar = new LocalCalendar(history.Home.Zone);
        var walks = calendar.ByDay(history.Walks.Where(walk => walk.UtcMs is not null), walk => walk.UtcMs!.Value).ToDictionary();
        List<DaySummary> days =
        [
            .. calendar.ByDay(history.Firings, firing => firing.UtcMs).Select(day =>
                Of(history.Home, day.Date, walks.Remove(day.Date, out List<Walk>? own) ? own : [], FiringRun.Of(day.Items))),
        ];
        return [.. days.Concat(walks.Select(day => Of(history.Home, day.Key, day.Value, []))).OrderBy(day => day.Date)];
    }

    public static DaySummary Of(Home home, LocalDate date, IEnumerable<Walk> walks, IReadOnlyList<FiringRun> runs)
    {
        TimeRange range = new LocalCalendar(home.Zone).RangeOf(date);
        List<Firing> firings = FiringRun.Spread(runs);
        RoomDay rooms = runs.Count == 0
            ? new RoomDay(date, range.FromUtcMs, [], [], [], [], [], [])
            : RoomDay.Of(date, range, firings, new SensorRooms(home));
        int[] slotFirings = new int[rooms.Firings.Length];
        firings.ForEach(firing => slotFirings[(firing.UtcMs - range.FromUtcMs) / RoomDay.SlotMs]++);
        return new DaySummary(
            DayMovement.Of(date, [.. walks.Select(walk => walk.UtcMs).OfType<long>()], firings, [.. home.Line?.Sensors ?? []]),
            rooms,
            slotFirings,
            [.. runs.GroupBy(run => run.Sensor, (id, own) => new SensorCount(id, own.Sum(run => run.Count), own.Last().LastUtcMs))],
            [
                .. runs.GroupBy(run => run.FirstUtcMs / (6 * LocalCalendar.HourMs))
                    .SelectMany(part => new[] { part.First().FirstUtcMs, part.Last().LastUtcMs }),
            ]);
    }

    public static DaySummary Unpack(LocalDate date, byte[] packed)
    {
        using BinaryReader reader = Packing.Read(packed);
        long startUtcMs = reader.ReadInt64();
        var movement = new DayMovement(date)
        {
            Movement = ReadMoments(),
            Walking = ReadMoments(),
            ActiveQuarters = reader.Read7BitEncodedInt(),
            Walks = reader.Read7BitEncodedInt(),
            Passes = reader.Read7BitEncodedInt(),
            TwoSensorPasses = reader.Read7BitEncodedInt(),
            LineFirings = Counts(),
        };
        return new DaySummary(
            movement,
            new RoomDay(date, startUtcMs, Counts(), Counts(), Counts(), Hops(), Hops(), Hops()) { Still = Numbers() },
            Counts(),
            reader.ReadList(from => new SensorCount(string.Intern(from.ReadString()), from.Read7BitEncodedInt(), from.ReadInt64())),
            Numbers());

        int[] Counts() => reader.ReadList(from => from.Read7BitEncodedInt());

        int[] Hops() => reader.ReadList(from => from.ReadInt32());

        long[] Numbers() => reader.ReadList(from => from.Read7BitEncodedInt64());

        Moments? ReadMoments() => Numbers() is [var first, var last, var from, var until] ? new(first, last, new(from, until)) : null;
    }

    public byte[] Pack() => Packing.Write(writer =>
    {
        writer.Write(Rooms.StartUtcMs);
        Numbers(TimesOf(Movement.Movement), TimesOf(Movement.Walking));
        Array.ForEach([Movement.ActiveQuarters, Movement.Walks, Movement.Passes, Movement.TwoSensorPasses], writer.Write7BitEncodedInt);
        Counts(Movement.LineFirings, Rooms.Firings, Rooms.RoomChanges, Rooms.DoorSlots);
        Array.ForEach([Rooms.QuickChanges, Rooms.ShortestHops, Rooms.SlowHops], hops => writer.WriteList(hops, writer.Write));
        Numbers(Rooms.Still);
        Counts(SlotFirings);
        writer.WriteList(Sensors, sensor =>
        {
            writer.Write(sensor.Id);
            writer.Write7BitEncodedInt(sensor.Firings);
            writer.Write(sensor.LastUtcMs);
        });
        Numbers(HeardUtcMs);

        void Counts(params int[][] lists) => Array.ForEach(lists, list => writer.WriteList(list, writer.Write7BitEncodedInt));

        void Numbers(params long[][] lists) => Array.ForEach(lists, list => writer.WriteList(list, writer.Write7BitEncodedInt64));
    });

    private static long[] TimesOf(Moments? moments) => moments is null
        ? []
        : [moments.FirstUtcMs, moments.LastUtcMs, moments.LongestWait.FromUtcMs, moments.LongestWait.UntilUtcMs];
}
