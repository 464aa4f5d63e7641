using Gait.Analysis.Common;
using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

internal static class ResidentAnalysis
{
    public static ResidentsResult Run(Observations observations, TagData? tags = null) =>
        new HomeAnalyses(observations.History, observations.KeepsFlagged) { Tags = tags }.Residents;
}
