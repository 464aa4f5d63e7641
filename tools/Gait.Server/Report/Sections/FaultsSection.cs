using Gait.Analysis;
using Gait.Analysis.Line;
using Gait.Model.Conditions;

namespace Gait.Server.Report.Sections;

/// <summary>What is or was wrong with the equipment and the records, with the cure.</summary>
/// <param name="analyses">Give the faults that need hindsight, and the gateway's alerts with their dates.</param>
/// <param name="live">What the gateway and the collector show when the report is made.</param>
internal sealed class FaultsSection(HomeAnalyses analyses, IReadOnlyList<Condition> live) : IReportSection
{
    public string Title => "Faults";

    // A doctor needs only the fault that the top of the page warns of.
    public string? Style => Faults.Any(fault => fault.Stands && fault.SkewsSpeed) ? null : "on-screen";

    // Where two detectors find the same, the one with more hindsight speaks.
    public Condition[] Faults { get; } =
    [
        .. analyses.Conditions.Where(condition => condition.Kind.Topic != Topic.Resident && (condition.Stands || analyses.Faults.Contains(condition)))
            .Concat(LineFaults.Alerts(analyses.Observations))
            .Concat(live)
            .GroupBy(fault => (fault.Kind, fault.Sensor, fault.Stands), (_, same) => same.First())
            .OrderByDescending(fault => fault.Stands)
            .ThenBy(fault => fault.Kind.Rank),
    ];

    /// <summary>For the top of the page; null unless a fault that can make the speeds wrong still stands.</summary>
    public static string? Warning(HomeAnalyses analyses) => new FaultsSection(analyses, []).Faults.Any(fault => fault.Stands && fault.SkewsSpeed)
        ? "The sensor line has a fault that can make these speeds wrong. \"Faults\" says what it is and what to do."
        : null;

    public void Write(Html html)
    {
        foreach (Condition fault in Faults)
        {
            string cure = fault.Cure.Length == 0 ? "" : $" {(fault.Stands ? "What to do" : "If it comes back")}: {fault.Cure.Replace('`', '"')}";
            html.Element("p", fault.Stands ? "notice" : null, $"{(fault.Stands ? "" : "Earlier: ")}{fault.Evidence}{cure}");
        }
    }
}
