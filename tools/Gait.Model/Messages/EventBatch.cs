using Gait.Model.Records;

namespace Gait.Model.Messages;

/// <summary>A message on the events topic. <paramref name="UtcMs"/> is null when the time can never be known.</summary>
internal sealed record EventBatch(string Epoch, long Seq, long? UtcMs, int Flags, IReadOnlyList<BatchEvent> Events)
{
    /// <summary>The events with their times; none when the batch has no time.</summary>
    public IEnumerable<Firing> Firings =>
        UtcMs is long startMs ? Events.Select(item => new Firing(startMs + item.AfterMs, item.Sensor, item.Active)) : [];
}
