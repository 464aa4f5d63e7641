using Gait.Model.Time;

namespace Gait.Analysis.Visits;

/// <summary>One of the <see cref="Seasons"/>.</summary>
/// <param name="Span">From its first firing to just after its last.</param>
/// <param name="Days">How many have a firing.</param>
/// <param name="Events">The firings of the home file's sensors. The next season uses the same list again.</param>
internal sealed record Season(TimeRange Span, int Days, List<SensorEvent> Events);
