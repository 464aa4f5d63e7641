using Gait.Data.Storage.Engines;
using Gait.Model.Time;

namespace Gait.Server.Delivering;

/// <summary>
/// The time for which a receiver has asked to be sent nothing. It has a start as well as an end, so one that a wrong clock put in the
/// future holds nothing up. It is kept in memory, for when the database fails, and in the database, for the other instances.
/// </summary>
internal sealed class ChannelPause(string channel)
{
    /// <summary>Another instance's clock may be this far ahead.</summary>
    private const long SkewMs = 60_000;

    private volatile Stretch _own = new(0, 0);

    private string FromName => $"pause_from_ms:{channel}";

    private string UntilName => $"pause_until_ms:{channel}";

    /// <summary>It lasts a day at most, so that no receiver's slip stops the alarms for good.</summary>
    public void Begin(long nowMs, TimeSpan length) =>
        _own = new(nowMs, nowMs + (long)Math.Min(length.TotalMilliseconds, LocalCalendar.DayMs));

    public void Store(Session session)
    {
        ServiceState.Set(session, FromName, _own.FromMs);
        ServiceState.Set(session, UntilName, _own.UntilMs);
    }

    public bool Covers(long nowMs) => _own.Covers(nowMs);

    public bool Covers(long nowMs, Session session) =>
        Covers(nowMs) || new Stretch(ServiceState.Get(session, FromName) ?? 0, ServiceState.Get(session, UntilName) ?? 0).Covers(nowMs);

    private sealed record Stretch(long FromMs, long UntilMs)
    {
        public bool Covers(long nowMs) => nowMs >= FromMs - SkewMs && nowMs < UntilMs;
    }
}
