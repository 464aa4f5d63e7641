namespace Gait.Setup.Tests.Device;

/// <summary>A delay ends at once, and is added to the time that has passed.</summary>
internal sealed class HurriedTime : TimeProvider
{
    public TimeSpan Elapsed { get; set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Elapsed.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Elapsed += dueTime;
        return base.CreateTimer(callback, state, TimeSpan.Zero, period);
    }
}
