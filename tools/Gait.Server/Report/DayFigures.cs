using Gait.Analysis;
using Gait.Analysis.Days;
using Gait.Analysis.Episodes;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report;

/// <summary>What is known of each day, for the list of days and for a chart that is pointed at.</summary>
internal sealed class DayFigures(HomeAnalyses analyses)
{
    public (string? Name, Dictionary<LocalDate, ResidentDay> Days)[] Residents { get; } =
        [.. analyses.Household.Residents.Select(person => (person.Name, person.Days.ToDictionary(day => day.Date)))];

    /// <summary>The diary's entries for the day, without their notes.</summary>
    public string Diary(LocalDate date) => string.Join(
        ", ", analyses.Everyone.Diary.Where(entry => entry.Touches(new DateInterval(date, date))).Select(entry => entry.What).Distinct());

    /// <summary>As in "84 cm/s from 12 walks. Diary: Fall."</summary>
    public string InWords(LocalDate date)
    {
        IEnumerable<string> speeds =
            from person in Residents
            let day = person.Days.GetValueOrDefault(date)
            where day?.Speed is not null
            select (person.Name is null ? "" : $"{Story.NameOf(person.Name)}: ")
                + $"{CmS(day.Speed, 0)} cm/s from {Count((long)Math.Max(1, Math.Round(day.MeasuredWalks)), "walk")}.";
        return string.Join(' ', speeds.DefaultIfEmpty("No walks that count."))
            + (Diary(date) is [_, ..] entries ? $" Diary: {entries}." : "");
    }
}
