using Gait.Analysis.Common;
using Gait.Model.Records;
using NodaTime;

namespace Gait.Analysis.Days;

/// <summary>All that the walkers and later stages know of one local day's firings. It is worked out from that day's firings alone.</summary>
/// <param name="Date">The local day.</param>
/// <param name="StartUtcMs">Its first moment, at which the first slot begins.</param>
/// <param name="Firings">For each slot of ten minutes, the firings of all sensors.</param>
internal sealed record RoomDay(LocalDate Date, long StartUtcMs, int[] Firings)
{
    public const long SlotMs = 10 * 60_000;

    /// <summary>The days that have a firing, listed dates included.</summary>
    public static List<RoomDay> Of(Observations observations) =>
    [
        .. observations.Calendar.ByDay(observations.History.Firings, firing => firing.UtcMs)
            .Select(day => Of(day.Date, day.Items, observations)),
    ];

    private static RoomDay Of(LocalDate date, List<Firing> firings, Observations observations)
    {
        Model.Time.TimeRange range = observations.Calendar.RangeOf(date);
        int[] counts = new int[(range.DurationMs + SlotMs - 1) / SlotMs];
        firings.ForEach(firing => counts[(firing.UtcMs - range.FromUtcMs) / SlotMs]++);
        return new RoomDay(date, range.FromUtcMs, counts);
    }
}
