using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Visits;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>Puts together the visits that the rooms and the line showed, and how much company each day had.</summary>
internal sealed class CompanyTally
{
    /// <summary>A shorter burst is weighed like any other, but is too uncertain to list.</summary>
    private const double FewestWalksListed = 1.5;

    public CompanyTally(
        WalkerTracker tracker, HomeResident[] residents, VisitsResult inRooms, IReadOnlyList<RoomDay> rooms, LocalCalendar calendar)
    {
        Dictionary<LocalDate, RoomDay> roomDays = rooms.ToDictionary(day => day.Date);
        LeftOutPeriods = new TimeRanges(tracker.Days.SelectMany(one => one.LeftOut.Within(one.Day.Range)));
        ResidentWeights = [.. residents[0].Weights.Select((_, walk) => residents.Sum(resident => resident.Weights[walk]))];
        Kinds =
        [
            .. tracker.Days.SelectMany(one => one.Day.Walks.Select((measured, i) =>
                one.LeftOut.Contains(measured.Walk.UtcMs) ? CompanyKind.Visit
                : 1 - one.Bursts.Own[i] >= one.Bursts.Own[i] - ResidentWeights[one.Day.FirstWalk + i] ? CompanyKind.Burst
                : CompanyKind.OtherWalker)),
        ];
        TimeRanges seen = inRooms.Periods;
        Visits =
        [
            .. tracker.Days.SelectMany(one => OnLine(one.Day, one.Bursts, roomDays.GetValueOrDefault(one.Day.Date), calendar))
                .Where(visit => !seen.Overlaps(visit.Range))
                .Concat(inRooms.Visits)
                .OrderBy(visit => visit.Range.FromUtcMs),
        ];
        var periods = new TimeRanges(Visits.Select(visit => visit.Range));
        Days =
        [
            .. tracker.Days.Select(one => new CompanyDay(
                one.Day.Date,
                ResidentWeights.Skip(one.Day.FirstWalk).Take(one.Day.Walks.Length).Sum(weight => 1 - weight),
                (double)periods.OverlapMs(one.Day.Range) / LocalCalendar.HourMs)),
        ];
    }

    public IReadOnlyList<Visit> Visits { get; }

    public double[] ResidentWeights { get; }

    public CompanyKind[] Kinds { get; }

    public TimeRanges LeftOutPeriods { get; }

    /// <summary>Every day on which the home was heard.</summary>
    public CompanyDay[] Days { get; }

    private static IEnumerable<Visit> OnLine(HeardDay day, CompanyBursts.Bursts bursts, RoomDay? rooms, LocalCalendar calendar)
    {
        foreach (Range run in VisitModel.Runs(bursts.Visited))
        {
            var range = new TimeRange(
                day.Range.FromUtcMs + (run.Start.Value * RoomDay.SlotMs), day.Range.FromUtcMs + (run.End.Value * RoomDay.SlotMs));
            double walks = day.Walks.Zip(bursts.Own)
                .Sum(one => one.First.Walk.UtcMs >= range.FromUtcMs && one.First.Walk.UtcMs < range.UntilUtcMs ? 1 - one.Second : 0);
            if (walks >= FewestWalksListed)
            {
                yield return new Visit(range, calendar)
                {
                    SeenBy = VisitSign.Line,
                    Probability = bursts.Visited[run].Average(),
                    Firings = rooms?.Firings.Take(run).Sum() ?? 0,
                };
            }
        }
    }
}
