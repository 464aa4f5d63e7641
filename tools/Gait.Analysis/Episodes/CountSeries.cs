using Gait.Analysis.Days;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>How often something happened on a day.</summary>
/// <param name="Date">The local day.</param>
/// <param name="Count">Passes, or walks with a stop.</param>
/// <param name="Exposure">The chances that it had: the share of the day, or the walks.</param>
internal readonly record struct DayCount(LocalDate Date, double Count, double Exposure);

/// <summary>A negative binomial count: a Poisson count whose mean varies from day to day as a gamma of this shape.</summary>
internal readonly record struct CountRate(double Rate, double Shape)
{
    /// <summary>The rate's standard error as a share of it, up to a fifth.</summary>
    public double Error { get; init; }

    /// <summary>The log of the likelihood ratio of <paramref name="rate"/> to this one.</summary>
    public double LogRatio(DayCount day, double rate) => (day.Count * Math.Log(rate / Rate))
        - ((day.Count + Shape) * Math.Log((Shape + (rate * day.Exposure)) / (Shape + (Rate * day.Exposure))));

    /// <summary>A busy day counts as at most twice the mean, so that a fortnight of guests does not raise the usual rate by much.</summary>
    public static CountRate Of(ReadOnlySpan<DayCount> days)
    {
        const double TypicalDispersion = 1.0 / 8;
        const double DaysOfTypical = 14;
        (double count, double exposure) = (0.5, 0);
        foreach (DayCount day in days)
        {
            (count, exposure) = (count + day.Count, exposure + day.Exposure);
        }

        double rate = count / exposure;
        (double kept, double excess, double squares) = (0.5, 0, 0);
        foreach (DayCount day in days)
        {
            double expected = rate * day.Exposure;
            kept += Math.Min(day.Count, (2 * expected) + 3);
            excess += Math.Pow(day.Count - expected, 2) - expected;
            squares += expected * expected;
        }

        double dispersion = ((days.Length * excess / squares) + (DaysOfTypical * TypicalDispersion)) / (days.Length + DaysOfTypical);
        dispersion = Math.Clamp(dispersion, 0.03, 2);
        double error = Math.Sqrt((1 / count) + (dispersion / days.Length));
        return new CountRate(kept / exposure, 1 / dispersion) { Error = Math.Min(0.2, error) };
    }
}

internal static class CountSeries
{
    private const double LeastExposure = 0.5;

    /// <summary>
    /// A resident's passes on each day that can be counted. Those that gave no walk are shared out as the walks were, and a day at
    /// home without one is a count of none.
    /// </summary>
    public static DayCount[] OfPasses(IReadOnlyList<ResidentDay> days, HomeRecord home, Absences absences, LineSight sight)
    {
        const int LongestWaitDays = NetChange.Days + 1;
        Dictionary<LocalDate, DayMovement> movements = home.Movements.ToDictionary(day => day.Date);
        List<DayCount> counts = [];

        // The first day is never whole.
        ResidentDay[] walked = [.. days.SkipWhile(day => day.Walks == 0)];
        foreach ((ResidentDay before, ResidentDay day) in walked.Zip(walked.Skip(1)))
        {
            foreach (LocalDate date in new DateInterval(before.Date, day.Date).Skip(1).SkipLast(1).Take(LongestWaitDays))
            {
                if (!movements.ContainsKey(date) && !home.KnownAway.Overlaps(home.Calendar.RangeOf(date)))
                {
                    Add(date, 0, 1);
                }
            }

            DayMovement all = movements[day.Date];
            double share = all.Walks > 0 ? day.Walks / all.Walks : day.ObservedShare / home.Household.Residents.Count;
            Add(day.Date, share * Math.Max(all.Walks, all.Passes), day.ObservedShare);
        }

        return [.. counts];

        void Add(LocalDate date, double count, double observed)
        {
            if (!sight.SawPoorly(date) && observed * absences.PresentShare(date) is >= LeastExposure and var exposure)
            {
                counts.Add(new DayCount(date, count, exposure));
            }
        }
    }

    public static DayCount[] OfStops(IReadOnlyList<ResidentDay> days) =>
        [.. days.Where(day => day.Speed is not null)
            .Select(day => new DayCount(day.Date, day.StopShare * day.MeasuredWalks, day.MeasuredWalks))];
}
