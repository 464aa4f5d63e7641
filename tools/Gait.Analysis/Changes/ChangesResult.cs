using System.Globalization;
using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Analysis.Summary;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Changes;

internal sealed record ChangesResult : IAnalysisResult
{
    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>The present level less that of the first four weeks, carried across equipment events.</summary>
    public NetChange? Overall { get; init; }

    /// <summary>The slope of one straight line through the whole record.</summary>
    public SpeedChange? SlopePerYear { get; init; }

    public Course? Course => Recent?.Course;

    public IReadOnlyList<HabitChange> FewerWalks { get; init; } = [];

    public IReadOnlyList<HabitChange> MoreVariable { get; init; } = [];

    public IReadOnlyList<Absence> Absences { get; init; } = [];

    public IReadOnlyList<EquipmentEvent> Equipment { get; init; } = [];

    /// <summary>Each resident's own changes, where they were looked for and people could be told apart.</summary>
    public IReadOnlyList<ResidentChanges> Residents { get; init; } = [];

    public int DaysWithWalks { get; init; }

    /// <summary>The SDs that the detector has learned; null before it starts.</summary>
    public Noise? Noise { get; init; }

    public IReadOnlyList<string> Lacks { get; init; } = [];

    [JsonIgnore]
    public RecentCourse? Recent { get; init; }

    /// <summary>Null for a home with no usable walk.</summary>
    [JsonIgnore]
    public SpeedLevels? Levels { get; init; }

    /// <summary>Every slowing, fall in walks and rise in variability, in the order of their detection.</summary>
    public IEnumerable<ResidentAlarm> Alarms()
    {
        IEnumerable<ResidentAlarm> slowings = Changes.Where(change => change.Size < 0).Select(change => new ResidentAlarm(
            ResidentAlarm.Slowing,
            change.Detected,
            $"Walking has slowed by about {CmS(-change.Size, 0)} cm/s since {Day(change.Onset, change.Detected)}."));
        IEnumerable<ResidentAlarm> fewer = FewerWalks.Select(change => new ResidentAlarm(
            ResidentAlarm.FewerWalks,
            change.Detected,
            $"Walks have become fewer since {Day(change.Onset, change.Detected)}: {WalksADay(change.After, change.Before)}."));
        IEnumerable<ResidentAlarm> variable = MoreVariable.Select(change => new ResidentAlarm(
            ResidentAlarm.MoreVariable,
            change.Detected,
            $"Walking speed has become more variable since {Day(change.Onset, change.Detected)}: {Spread(change.After, change.Before)}."));
        return slowings.Concat(fewer).Concat(variable).OrderBy(alarm => alarm.Detected);
    }

    public static string WalksADay(double after, double before)
    {
        int decimals = before < 5 ? 1 : 0;
        return $"about {Number(after, decimals)} a day, down from {Number(before, decimals)}";
    }

    public static string Spread(double after, double before) =>
        $"walks differ by about {Number(100 * after)}% of the usual speed, up from {Number(100 * before)}%";

    private static string Day(LocalDate date, LocalDate today) =>
        date.Year == today.Year ? date.ToString("d MMMM", CultureInfo.InvariantCulture) : InWords(date);
}
