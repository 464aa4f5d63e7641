using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Transitions;

/// <summary>Times each move between rooms: from the last firing in one to the first in the next.</summary>
internal static class TransitionTimes
{
    public const int LeastPerDay = 3;

    /// <summary>A longer time is a stay, and one night in bed would swamp the day's mean.</summary>
    private const int LongestMs = 60_000;

    /// <summary>A sensor that has fired on this share of days and is then silent for a day is taken to be out.</summary>
    private const double ShareOfRegularSensor = 0.9;

    private const int DaysToKnowSensor = 7;

    /// <summary>Each sensor's room, or its id where it has none. The line is left out: the model must outlive it.</summary>
    public static Dictionary<string, string> RoomsOf(Home home) => home.Sensors
        .Where(sensor => home.Line?.Sensors.Contains(sensor.Id) != true)
        .ToDictionary(sensor => sensor.Id, sensor => sensor.Room ?? sensor.Id);

    /// <summary>Every pair that was seen, the most frequent first.</summary>
    public static PairSeries[] Of(Observations observations, IReadOnlyDictionary<string, string> rooms)
    {
        Dictionary<RoomPair, PairSeries> pairs = [];
        Dictionary<string, (int Days, int OfDays)> heard = [];
        IEnumerable<Firing> firings = observations.Firings.Where(firing => firing.Active && rooms.ContainsKey(firing.Sensor));
        foreach ((LocalDate date, List<Firing> day) in observations.Calendar.ByDay(firings, firing => firing.UtcMs))
        {
            HashSet<string> roomsOut = [.. SensorsOut(day, heard).Select(sensor => rooms[sensor])];
            var moves = Moves(day, rooms, observations.Excluded).ToLookup(move => move.Pair, move => move.Seconds);
            foreach (IGrouping<RoomPair, double> seconds in moves)
            {
                if (roomsOut.Contains(seconds.Key.From) || roomsOut.Contains(seconds.Key.To))
                {
                    continue;
                }

                if (!pairs.TryGetValue(seconds.Key, out PairSeries? series))
                {
                    pairs[seconds.Key] = series = new PairSeries(seconds.Key);
                }

                series.Transitions += seconds.Count();
                if (seconds.Count() >= LeastPerDay)
                {
                    series.Days[date] = DayFeatures.Of(seconds);
                }
            }
        }

        return [.. pairs.Values.OrderByDescending(series => series.Transitions)];
    }

    private static IEnumerable<(RoomPair Pair, double Seconds)> Moves(
        List<Firing> day, IReadOnlyDictionary<string, string> rooms, TimeRanges excluded)
    {
        for (int i = 1; i < day.Count; i++)
        {
            var pair = new RoomPair(rooms[day[i - 1].Sensor], rooms[day[i].Sensor]);
            var move = new TimeRange(day[i - 1].UtcMs, day[i].UtcMs);
            if (pair.From != pair.To && move.DurationMs is > 0 and <= LongestMs && !excluded.Overlaps(move))
            {
                yield return (pair, move.DurationMs / 1000.0);
            }
        }
    }

    // With one of a room's sensors out, a move is timed from another spot, which would read as another speed.
    private static List<string> SensorsOut(List<Firing> day, Dictionary<string, (int Days, int OfDays)> heard)
    {
        HashSet<string> today = [.. day.Select(firing => firing.Sensor)];
        List<string> silent = [];
        foreach (string sensor in heard.Keys.Union(today).ToArray())
        {
            (int days, int ofDays) = heard.GetValueOrDefault(sensor);
            if (!today.Contains(sensor) && days >= DaysToKnowSensor && days >= ShareOfRegularSensor * ofDays)
            {
                silent.Add(sensor);
            }
            else
            {
                heard[sensor] = (days + (today.Contains(sensor) ? 1 : 0), ofDays + 1);
            }
        }

        return silent;
    }
}
