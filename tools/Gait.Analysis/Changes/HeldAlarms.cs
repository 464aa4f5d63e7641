using Gait.Analysis.Days;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>
/// Holds back a slowing that comes with more walks and signs of another walker, since hardly anyone slows and walks more. It is raised
/// on the first day on which that no longer explains it. If a newcomer does explain it, the household's alarm is the only one.
/// </summary>
internal sealed class HeldAlarms
{
    private const int LongestHoldDays = 21;
    private const int UsualDays = 28;
    private const int LatestDays = 5;
    private const int WeekDays = 7;

    // The walks over their usual number. A first week's count says little, and a short wait costs little.
    private const double BusyRatio = 1.2;
    private const double BusyRatioInFirstWeek = 1.05;

    /// <summary>A walker who could pull the speed down by more than this share would stand out as a second one.</summary>
    private const double MostPull = 0.25;

    private readonly ResidentDay[] _days;

    /// <param name="days">One resident's.</param>
    /// <param name="changes">What the daily watch found in them.</param>
    public HeldAlarms(IEnumerable<ResidentDay> days, IEnumerable<ChangeEstimate> changes)
    {
        _days = [.. days.Where(day => day.Speed is not null)];
        foreach (ChangeEstimate change in changes)
        {
            Decide(change);
        }

        Raised = [.. Raised.OrderBy(change => change.Through)];
    }

    /// <summary>Each runs through the day on which it was let go.</summary>
    public List<ChangeEstimate> Raised { get; } = [];

    /// <summary>A slowing that another walker may still explain on the last day.</summary>
    public ChangeEstimate? Held { get; private set; }

    private static double Speed(ResidentDay[] days) =>
        days.Sum(day => day.Speed.GetValueOrDefault() / day.SpeedVariance) / days.Sum(day => 1 / day.SpeedVariance);

    private static double Walks(ResidentDay[] days) => days.Sum(day => day.Walks) / days.Sum(day => Math.Max(0.3, day.ObservedShare));

    private void Decide(ChangeEstimate change)
    {
        (int onset, int found) = (IndexOf(change.Onset), IndexOf(change.Through));
        ResidentDay[] before = _days[Math.Max(0, onset - UsualDays)..onset];
        if (change.Size > 0 || before.Length == 0 || !MayBeOthers(before, _days[onset..(found + 1)]))
        {
            Raised.Add(change);
            Held = change.Size > 0 ? Held : null;
            return;
        }

        bool isHeld = true;
        for (int today = found + 1; today < _days.Length && today <= found + LongestHoldDays; today++)
        {
            ResidentDay[] since = _days[onset..(today + 1)];
            bool isStillSlow = Speed([.. since.TakeLast(LatestDays)]) <= Speed(before) + (change.Size / 2);
            bool isOverdue = today == found + LongestHoldDays && since[^1].Others != OtherWalkers.Found;
            isHeld = MayBeOthers(before, since) && !isOverdue;
            if (!isHeld && isStillSlow)
            {
                Raised.Add(change with { Through = _days[today].Date });
                break;
            }
        }

        bool isUndecided = found + LongestHoldDays >= _days.Length;
        Held = isHeld && (isUndecided || _days[^1].Others == OtherWalkers.Found) ? change : null;
    }

    private static bool MayBeOthers(ResidentDay[] before, ResidentDay[] since)
    {
        // A walker who was found long before the slowing is part of the level that it is judged against.
        bool isNewlyFound = since[^1].Others == OtherWalkers.Found && before[before.Length / 2].Others != OtherWalkers.Found;
        ResidentDay[] lately = [.. since.TakeLast(2 * LatestDays)];
        double leastRatio = since.Length <= WeekDays ? BusyRatioInFirstWeek : BusyRatio;
        bool isBusy = Math.Max(Walks(since), Walks(lately)) >= leastRatio * Walks(before);
        return Speed(since) >= (1 - MostPull) * Speed(before)
            && (isNewlyFound || (isBusy && lately.Any(day => day.Others == OtherWalkers.Suspected)));
    }

    private int IndexOf(LocalDate date) => Array.FindIndex(_days, day => day.Date >= date);
}
