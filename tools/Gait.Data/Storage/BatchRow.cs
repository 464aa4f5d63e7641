namespace Gait.Data.Storage;

/// <summary>A row of firings. An imported one has no epoch and no seq. <see cref="EventsJson"/> writes the events.</summary>
internal sealed record BatchRow(string Home, string? Epoch, long? Seq, long? UtcMs, int Flags, string Events);
