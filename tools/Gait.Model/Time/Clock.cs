namespace Gait.Model.Time;

internal static class Clock
{
    /// <summary>Milliseconds since 1970, in UTC.</summary>
    public static long NowMs(this TimeProvider time) => time.GetUtcNow().ToUnixTimeMilliseconds();
}
