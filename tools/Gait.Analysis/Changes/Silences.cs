using Gait.Analysis.Common;
using Gait.Model.Records;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>Finds runs of empty days that are too long to be chance in this home.</summary>
internal static class Silences
{
    private const int LeastDays = 2;
    private const int UsualDays = 28;

    /// <summary>The walks that the run would usually have had. Someone who makes one a day often goes three days without.</summary>
    private const double LeastMissedWalks = 12;

    private const double FiringsForOneWalk = 10;

    /// <summary>Sunlight or a neighbour who waters the plants makes a few firings in an empty home.</summary>
    private const double StrayShare = 0.03;

    /// <summary>The runs of days with no walk and next to no firing. One that is still going on ends with the last whole day.</summary>
    public static List<Absence> Absences(Observations observations, (LocalDate Date, double Walks)[] atHome) =>
        In(atHome is [.., var last] && observations.Dates?.End is { } end && end > last.Date ? [.. atHome, (end, 0)] : atHome);

    /// <summary>The days with a walk or more than stray firings, and their activity as a number of walks.</summary>
    public static (LocalDate Date, double Walks)[] DaysAtHome(Observations observations)
    {
        SortedDictionary<LocalDate, (int Walks, int Firings)> days = [];
        IEnumerable<long> walks = observations.History.Walks.Select(walk => walk.UtcMs).OfType<long>();
        foreach ((LocalDate date, List<long> times) in observations.Calendar.ByDay(walks, utcMs => utcMs))
        {
            days[date] = (times.Count, 0);
        }

        foreach ((LocalDate date, List<Firing> firings) in observations.Calendar.ByDay(observations.History.Firings, firing => firing.UtcMs))
        {
            days[date] = (days.GetValueOrDefault(date).Walks, firings.Count);
        }

        double stray = StrayShare * days.Values.Select(day => day.Firings).Order().ElementAtOrDefault(days.Count * 3 / 4);
        return
        [
            .. days.Where(day => day.Value.Walks > 0 || day.Value.Firings > stray)
                .Select(day => (day.Key, day.Value.Walks + (day.Value.Firings / FiringsForOneWalk))),
        ];
    }

    /// <summary>Each run is judged by the days before it alone.</summary>
    /// <param name="days">Those with any activity, in order.</param>
    public static List<Absence> In((LocalDate Date, double Walks)[] days)
    {
        List<Absence> silences = [];
        (double walks, double length) = (0, 0);
        for (int i = 0; i + 1 < days.Length; i++)
        {
            const double Memory = 1 - (1.0 / UsualDays);
            (walks, length) = ((Memory * walks) + days[i].Walks, (Memory * length) + 1);
            int empty = Period.DaysBetween(days[i].Date, days[i + 1].Date) - 1;
            if (empty >= LeastDays && (empty * walks / length >= LeastMissedWalks || empty >= UsualDays))
            {
                silences.Add(new Absence(days[i].Date.PlusDays(1), days[i + 1].Date.PlusDays(-1)));
            }
            else
            {
                length += empty;
            }
        }

        return silences;
    }
}
