namespace Gait.Model.Homes;

/// <summary>The three mean gaps in walking order, and the factor c that belongs to them.</summary>
internal sealed record DirectionModel(IReadOnlyList<int> GapsMs, int CMmS);
