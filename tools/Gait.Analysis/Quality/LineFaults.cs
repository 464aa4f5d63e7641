using Gait.Analysis.Common;
using Gait.Model.Messages;
using Gait.Model.Records;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Quality;

/// <summary>
/// The gateway's alerts, and the faults that the stored data show by themselves. An older gateway or an imported recording may
/// have raised no alert for those.
/// </summary>
internal static class LineFaults
{
    /// <summary>Each fault once, those that still stand first.</summary>
    public static LineFault[] Of(Observations observations)
    {
        // A line sensor that fires by itself spoils the gaps, wherever it hangs.
        LineFault[] chatter = [.. Chatter.Of(observations)];
        bool gapsAreSpoiled = chatter.Any(fault => fault.Stands && fault.Advice.SkewsSpeed);
        LineFault[] found =
        [
            .. chatter,
            .. SpacingFaults.Of(observations).Where(fault => !gapsAreSpoiled || fault.Alert.Name != AlertNames.SpacingMismatch),
            .. LostPasses.Of(observations),
            .. DirectionGap.Of(observations),
        ];
        IEnumerable<LineFault> raised = observations.History.Alerts.GroupBy(stretch => stretch.Alert)
            .Select(same => Raised(observations, [.. same], explain: !found.Any(fault => fault.Alert == same.Key)));
        return
        [
            .. found.Concat(raised)
                .GroupBy(fault => fault.Alert)
                .Select(same => same.First() with
                {
                    Evidence = string.Join(' ', same.Select(fault => fault.Evidence)),
                    Stands = same.Any(fault => fault.Stands),
                })
                .OrderByDescending(fault => fault.Stands),
        ];
    }

    private static LineFault Raised(Observations observations, RaisedAlert[] stretches, bool explain)
    {
        string On(long utcMs) => InWords(observations.Calendar.DateOf(utcMs));

        Alert alert = stretches[0].Alert;
        RaisedAlert last = stretches.MaxBy(stretch => stretch.UntilUtcMs ?? long.MaxValue)!;
        string when = stretches.Length == 1
            ? $"on {On(last.FromUtcMs)}"
            : $"{Number(stretches.Length)} times since {On(stretches.Min(stretch => stretch.FromUtcMs))}";
        string end = last.UntilUtcMs is { } utcMs ? $"It ended on {On(utcMs)}." : "It had not ended when the gateway was last heard.";
        string meaning = explain ? $"{AlertGuide.Of(alert).Meaning} " : "";
        return new LineFault(alert, $"{meaning}The gateway showed the alert {alert.Name} {when}. {end}", last.UntilUtcMs is null);
    }
}
