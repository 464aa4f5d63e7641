using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Line;
using Gait.Analysis.Walkers;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Report.Charts;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>Every walk of one day, with whose it was or why it does not count.</summary>
internal sealed class DayWalksSection(HomeAnalyses analyses, LocalDate date) : IReportSection
{
    /// <summary>A likelier owner than this is named without a percentage.</summary>
    private const double Sure = 0.95;

    public string Title => FormattableString.Invariant($"The walks of {date:dddd} {InWords(date)}");

    private Observations Everyone => analyses.Everyone;

    public void Write(Html html)
    {
        TimeRange day = Everyone.Calendar.RangeOf(date);
        Row[] rows =
        [
            .. Everyone.Line.Walks.Index().Where(one => one.Item.Walk.Date == date).Select(one => Measured(one.Index, one.Item)),
            .. Everyone.Line.LeftOut.Where(one => one.Walk.Date == date)
                .Select(one => new Row(one.Walk.Source, null, "Left out", Why(one.Reason))),
            .. from walk in Everyone.Listed.Overlaps(day) ? Everyone.History.Walks : []
               where walk.UtcMs >= day.FromUtcMs && walk.UtcMs < day.UntilUtcMs
               select new Row(walk, walk.SpeedMmS / 1000.0, "Left out", ByDiary(walk)),
        ];
        html.Paragraph(rows.Length == 0 ? "No walk was measured on this day." : new DayFigures(analyses).InWords(date));
        string?[] names = [.. analyses.Household.Residents.Select(person => person.Name)];
        Layer[] dots =
        [
            Layer.Dots("company's, or left out", ChartColor.Grey, Points(resident: null)),
            .. names.Select((name, index) => Layer.Dots(NameOf(name), (ChartColor)(index % 3), Points(index))),
        ];
        html.Figure(new Chart("Each walk", "local time", "cm/s", dots)
        {
            XTicks = [.. Enumerable.Range(0, 5).Select(quarter => (6.0 * quarter, $"{6 * quarter:00}:00"))],
            LeastYRange = 30,
        });
        html.Element("div", "walks", () => html.Table(
            ["Time", "cm/s", "Whose", "Remark"],
            rows.OrderBy(row => row.Walk.UtcMs)
                .Select(row =>
                    new[] { FormattableString.Invariant($"{TimeOf(row):HH:mm:ss}"), CmS(row.Speed, 0), row.Whose, row.Remark })));

        IEnumerable<(double, double)> Points(int? resident) => rows.Where(row => row.Speed is not null && row.Resident == resident)
            .Select(row => ((double)TimeOf(row).NanosecondOfDay / NodaConstants.NanosecondsPerHour, 100 * row.Speed.GetValueOrDefault()));
    }

    private static string NameOf(string? resident) => resident is null ? "The resident" : Story.NameOf(resident);

    private static string Why(NoSpeed reason) => reason switch
    {
        NoSpeed.MayBeChance => "false triggers could have made it",
        NoSpeed.TimingUncertain => "its timing is uncertain",
        _ => "its pace was uneven",
    };

    private LocalDateTime TimeOf(Row row) => Everyone.Calendar.TimeOf(row.Walk.UtcMs.GetValueOrDefault());

    private Row Measured(int index, MeasuredWalk measured)
    {
        Household household = analyses.Household;
        (Walk walk, double speed) = (measured.Walk.Source, measured.Walk.Speed);
        (int likeliest, HomeResident person) = household.Residents.Index().MaxBy(one => one.Item.Weights[index]);
        (double theirs, double company) = (person.Weights[index], 1 - household.ResidentWeights[index]);
        static string Likely(string who, double probability) => probability >= Sure ? who : $"{who} ({Number(100 * probability)}%)";
        if (theirs > 0 && theirs >= company)
        {
            string remark = measured.HadStop ? "with a stop" : "";
            return new Row(walk, speed, Likely(NameOf(person.Name), theirs), remark) { Resident = likeliest };
        }

        return company == 0 ? new Row(walk, speed, "Not known", "no tag was near") : new Row(
            walk,
            speed,
            Likely("Company", company),
            household.CompanyKinds[index] switch
            {
                CompanyKind.Visit => ByDiary(walk) is [_, ..] stated ? stated : "during a visit",
                CompanyKind.Burst => "in a burst of passes at another speed",
                _ => "a pet, or a guest who stays",
            });
    }

    private string ByDiary(Walk walk)
    {
        bool Covers(DiaryEntry entry) =>
            entry.Ranges(Everyone.Calendar).Any(range => walk.UtcMs >= range.FromUtcMs && walk.UtcMs < range.UntilUtcMs);
        return Everyone.Diary.FirstOrDefault(entry => entry.Kind.LeavesOut && Covers(entry)) is { } first
            ? $"diary: {first.Kind.Label.ToLowerInvariant()}"
            : "";
    }

    private sealed record Row(Walk Walk, double? Speed, string Whose, string Remark)
    {
        /// <summary>Its owner's place among the residents; null for a walk that is no resident's.</summary>
        public int? Resident { get; init; }
    }
}
