using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages.Access;

/// <summary>Limits how fast one address can guess. Right logins are not counted, since a program logs in with every request.</summary>
internal sealed class WrongLogins : IDisposable
{
    private const int MostInAMinute = 20;

    private readonly Lock _counting = new();
    private readonly PartitionedRateLimiter<HttpContext> _limiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
        RateLimitPartition.GetFixedWindowLimiter(
            $"{context.Connection.RemoteIpAddress}", _ => new() { PermitLimit = MostInAMinute, Window = TimeSpan.FromMinutes(1) }));

    public bool AreTooMany(HttpContext context) => _limiter.GetStatistics(context)?.CurrentAvailablePermits == 0;

    /// <summary>Counts a wrong login. After too many, even a right one is refused, so that guessing on tells nothing.</summary>
    public bool Admits(HttpContext context, bool isRight)
    {
        lock (_counting)
        {
            if (!isRight)
            {
                _limiter.AttemptAcquire(context).Dispose();
            }

            return isRight && !AreTooMany(context);
        }
    }

    public void Dispose() => _limiter.Dispose();
}
