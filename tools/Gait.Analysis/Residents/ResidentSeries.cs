using Gait.Analysis.Common;

namespace Gait.Analysis.Residents;

/// <summary>The walks that are more likely than not one resident's, in time order.</summary>
internal sealed record ResidentSeries(string Name, IReadOnlyList<MeasuredWalk> Walks)
{
    /// <summary>Empty where nobody could be told apart.</summary>
    public static ResidentSeries[] Of(Observations observations, ResidentsResult result) =>
    [
        .. result.Residents.Select((resident, index) => new ResidentSeries(
            resident.Name, [.. observations.Line.Walks.Where((_, walk) => result.Walks[walk].Weights[index] > 0.5)])),
    ];
}
