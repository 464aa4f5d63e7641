using Gait.Model.Conditions;
using Gait.Server.Fleet;

namespace Gait.Server.Watching;

/// <summary>A home as its last analysis left it.</summary>
/// <param name="Home">Its name.</param>
/// <param name="HasFile">Whether its home file is stored.</param>
/// <param name="Retired">Whether it is retired.</param>
/// <param name="AnalysedMs">Null until the first analysis.</param>
/// <param name="FiguresJson">From the last analysis that succeeded.</param>
/// <param name="ConditionsJson">Those that stood then.</param>
/// <param name="Failure">Why the last analysis failed, if it did.</param>
internal sealed record WatchedHome(
    string Home, bool HasFile, bool Retired, long? AnalysedMs, string? FiguresJson, string? ConditionsJson, string? Failure)
{
    /// <summary>Read when first asked for, since a page shows only a few of a large fleet's homes.</summary>
    public HomeFigures? Figures => field ??= FiguresJson is null ? null : HomeFigures.Parse(FiguresJson);

    public Condition[] Conditions() => StoredConditions.Parse(ConditionsJson, Failure);
}
