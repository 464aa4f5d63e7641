using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Server.Watching;

/// <summary>The step from a home's analysis to its alarms.</summary>
internal static class AnalysedConditions
{
    /// <summary>How long a change has to be borne out by later walks.</summary>
    private const int ConfirmingDays = 14;

    public static List<Condition> Of(HomeAnalyses analyses)
    {
        ChangesResult changes = analyses.Changes;
        LocalCalendar calendar = analyses.Observations.Calendar;
        LocalDate? lastDay = analyses.Observations.Dates?.End;
        IEnumerable<Condition> resident = changes.Alarms().Select(alarm => new Condition(Catalogue.Named(alarm.Kind)!)
        {
            FoundUtcMs = calendar.StartUtcMs(alarm.Detected),
            UntilUtcMs = alarm.Detected.PlusDays(ConfirmingDays) <= lastDay && !Holds(changes, alarm) ? calendar.StartUtcMs(alarm.Detected) : null,
            Evidence = alarm.Summary + Total(changes, alarm, lastDay),
        });
        return [.. resident, .. analyses.Faults];
    }

    // A long decline is found a few cm/s at a time, and one small step would read as nothing.
    private static string Total(ChangesResult changes, ResidentAlarm alarm, LocalDate? lastDay)
    {
        if (alarm.Kind != ResidentAlarm.Slowing || alarm.Detected.PlusDays(ConfirmingDays) <= lastDay
            || changes.Overall is not { Interval.High: < 0 } net
            || changes.Changes.FirstOrDefault(change => change.Detected == alarm.Detected && change.Size > net.Interval.High) is not { } step)
        {
            return "";
        }

        // Until the step is confirmed, the net change is a mean over days from before it too.
        string amount = $"about {Wording.CmS(-net.Size, 0)} cm/s slower than at the start.";
        return net.PresentFrom >= step.Review.Onset ? $" In all it is {amount}" : $" The mean since {Wording.InWords(net.PresentFrom)} is {amount}";
    }

    private static bool Holds(ChangesResult changes, ResidentAlarm alarm) => alarm.Kind switch
    {
        ResidentAlarm.Slowing => SlowingHolds(changes, alarm.Detected),
        ResidentAlarm.FewerWalks => changes.FewerWalks.Any(change => change.Detected == alarm.Detected && change.Holds),
        _ => changes.MoreVariable.Any(change => change.Detected == alarm.Detected && change.Holds),
    };

    // One step of a long decline can be too small to confirm, so the latest stands while the person is below their baseline.
    // A confirmed one ends only when they have sped up again and are no longer below it.
    private static bool SlowingHolds(ChangesResult changes, LocalDate detected)
    {
        bool belowBaseline = changes.Overall?.Interval.High < 0;
        Change[] later = [.. changes.Changes.Where(change => change.Detected > detected && change.Holds)];
        return changes.Changes.Any(change => change.Detected == detected && change.Holds)
            ? belowBaseline || !later.Any(change => change.Size > 0)
            : belowBaseline && later.Length == 0;
    }
}
