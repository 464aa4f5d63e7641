using NodaTime;

namespace Gait.Server.Delivering;

/// <summary>At most one digest on each calendar day, and not before a time of day.</summary>
internal sealed record DigestSchedule(LocalTime From, DateTimeZone Zone)
{
    /// <summary>The very first goes at any hour, so that whoever sets the service up sees it work.</summary>
    public bool IsDue(long? lastSentMs, long nowMs) =>
        lastSentMs is not { } sentMs || (Local(nowMs).Date != Local(sentMs).Date && Local(nowMs).TimeOfDay >= From);

    private LocalDateTime Local(long utcMs) => Instant.FromUnixTimeMilliseconds(utcMs).InZone(Zone).LocalDateTime;
}
