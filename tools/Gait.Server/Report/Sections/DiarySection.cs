using Gait.Model.Diaries;
using Gait.Server.Report.Charts;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>The diary's entries for the chosen days, the newest first.</summary>
internal sealed class DiarySection(IReadOnlyList<DiaryEntry> diary) : IReportSection
{
    public string Title => "Diary";

    public string? Anchor => "diary-entries";

    public void Write(Html html) => html.Story(
        ["When", "What"],
        diary.Where(entry => html.Dates is null || entry.Touches(html.Dates)).Reverse().Select(entry => new[]
        {
            InWords(entry.From, entry.To) + (entry.Hours is { } hours ? $", {hours}" : ""),
            (entry.Note is null ? $"{entry.What}." : $"{entry.What}: {entry.Note}")
                + (entry.EndWasFound ? " (Its end is the day before the walks began again.)" : "")
                + (entry.Kind == DiaryKind.Excluded ? " The home file lists these dates." : ""),
        }));
}

/// <summary>A chart for each clinical score, over the same days as the speeds. Timed walks are drawn among the speeds themselves.</summary>
internal sealed class ScoresSection(IReadOnlyList<DiaryEntry> diary, DateInterval? recorded) : IReportSection
{
    public string Title => "Scores";

    // On paper the diary's table gives the scores.
    public string? Style => "on-screen";

    public void Write(Html html)
    {
        IEnumerable<DiaryEntry> scores = diary.Where(entry => entry.Kind == DiaryKind.Score && !entry.IsTimedWalk);
        foreach (IGrouping<string, DiaryEntry> named in scores.GroupBy(entry => entry.Name ?? "", StringComparer.OrdinalIgnoreCase))
        {
            (double, double)[] points = [.. named.Select(entry => (Chart.X(entry.From), entry.Value.GetValueOrDefault()))];
            Layer[] layers = [Layer.Line(named.Key, ChartColor.Purple, points), Layer.Dots(named.Key, ChartColor.Purple, points)];
            html.Figure(new Chart(named.Key, null, "score", layers)
            {
                XFrom = recorded is null ? null : Chart.X(recorded.Start),
                XUntil = recorded is null ? null : Chart.X(recorded.End),
                IsLow = true,
            });
        }
    }
}
