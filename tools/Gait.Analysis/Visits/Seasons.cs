using Gait.Analysis.Common;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>
/// Splits a recording into stretches of 13 weeks of data. Habits and sensors change over the years, so each stretch gets a
/// model of its own. That also keeps the cost linear, and leaves old results as they were when new data comes.
/// </summary>
internal static class Seasons
{
    private const int Days = 91;
    private const int ShortestDays = 42;

    /// <param name="times">In time order.</param>
    /// <param name="calendar">Gives the local days.</param>
    /// <returns>Each season's place among <paramref name="times"/>, and its number of days with data.</returns>
    public static IEnumerable<(int Start, int Count, int Days)> Split(IEnumerable<long> times, LocalCalendar calendar)
    {
        List<int> dayStarts = [];
        long dayEndUtcMs = long.MinValue;
        int count = 0;
        foreach (long utcMs in times)
        {
            if (utcMs >= dayEndUtcMs)
            {
                LocalDate date = calendar.DateOf(utcMs);
                dayEndUtcMs = calendar.StartUtcMs(date.PlusDays(1));
                dayStarts.Add(count);
            }

            count++;
        }

        int total = dayStarts.Count;
        dayStarts.Add(count);
        for (int first = 0, end; first < total; first = end)
        {
            end = total - first < Days + ShortestDays ? total : first + Days;
            yield return (dayStarts[first], dayStarts[end] - dayStarts[first], end - first);
        }
    }
}
