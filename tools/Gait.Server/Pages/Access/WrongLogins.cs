using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages.Access;

/// <summary>Limits how fast one address can guess. Right logins are not counted, since a program logs in with every request.</summary>
internal sealed class WrongLogins : IDisposable
{
    public const string TooMany = "Too many wrong logins. Try again in a minute.";

    private const int MostInAMinute = 20;

    private readonly Lock _counting = new();
    private readonly PartitionedRateLimiter<HttpContext> _limiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
        RateLimitPartition.GetFixedWindowLimiter(
            $"{context.Connection.RemoteIpAddress}", _ => new() { PermitLimit = MostInAMinute, Window = TimeSpan.FromMinutes(1) }));

    public bool AreTooMany(HttpContext context) => _limiter.GetStatistics(context)?.CurrentAvailablePermits == 0;

    /// <summary>Counts a check that finds nobody. After too many, even a right login is refused, so guessing on tells nothing.</summary>
    public T? Admit<T>(HttpContext context, Func<T?> check)
        where T : class
    {
        T? found = AreTooMany(context) ? null : check();
        lock (_counting)
        {
            if (found is null)
            {
                _limiter.AttemptAcquire(context).Dispose();
            }

            return AreTooMany(context) ? null : found;
        }
    }

    public void Dispose() => _limiter.Dispose();
}
