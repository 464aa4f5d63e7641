using Gait.Analysis.Common;
using Gait.Analysis.Residents;

namespace Gait.Analysis.Changes;

/// <summary>
/// The changes in one resident's own speed. Fewer walks and absences are not judged, since a tag left in a drawer looks the same.
/// </summary>
internal sealed record ResidentChanges(
    string Name, int DaysWithWalks, IReadOnlyList<Change> Changes, NetChange? Overall, SpeedChange? SlopePerYear, IReadOnlyList<string> Lacks)
{
    /// <summary>Empty where nobody could be told apart.</summary>
    public static ResidentChanges[] Of(Observations observations, ResidentsResult residents) =>
    [
        .. from series in ResidentSeries.Of(observations, residents)
           let own = ChangeAnalysis.Of(series.Walks)
           select new ResidentChanges(series.Name, own.DaysWithWalks, own.Changes, own.Overall, own.SlopePerYear, own.Lacks),
    ];
}
