using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Walkers;

/// <summary>Tells when regular visits begin, grow or end. It compares each day's last fortnight with the time before it.</summary>
internal static class CompanyWatch
{
    private const int WindowDays = 14;
    private const int RegularDays = 6;
    private const double LeastRiseHours = 0.35;

    /// <param name="days">Every day on which the home was heard, in order.</param>
    public static List<HouseholdChange> Changes(CompanyDay[] days)
    {
        List<HouseholdChange> changes = [];
        for (int start = 0, until = 2 * WindowDays; until <= days.Length; until++)
        {
            if (until - start < 2 * WindowDays)
            {
                continue;
            }

            var before = new ArraySegment<CompanyDay>(days)[Math.Max(start, until - (26 * WindowDays))..(until - WindowDays)];
            var lately = new ArraySegment<CompanyDay>(days, until - WindowDays, WindowDays);
            (double was, double now) = (before.Average(day => day.Hours), lately.Average(day => day.Hours));
            bool isMore = IsRegular(lately) && now >= Math.Max(2 * was, was + LeastRiseHours);
            if (isMore || (now <= was / 5 && was >= LeastRiseHours && IsRegular(before)))
            {
                // The onset is the day from which the days lie furthest beyond the middle of the two levels.
                start = Enumerable.Range(until - WindowDays, WindowDays)
                    .MaxBy(first => (isMore ? 1 : -1) * days[first..until].Sum(day => day.Hours - ((was + now) / 2)));
                double after = days[start..until].Average(day => day.Hours);
                string hours = $"about {Number(7 * after)} hours a week, {(isMore ? "up" : "down")} from {Number(7 * was)}";
                changes.Add(new HouseholdChange(
                    isMore ? HouseholdChangeKind.MoreCompany : HouseholdChangeKind.LessCompany,
                    days[start].Date,
                    days[until - 1].Date,
                    $"There is {(isMore ? "more" : "less")} company in the home, such as a carer, guests or a robot: {hours}."));
            }
        }

        return changes;
    }

    private static bool IsRegular(ArraySegment<CompanyDay> days) =>
        days.Count(day => day.Hours > 0) * WindowDays >= RegularDays * days.Count;
}
