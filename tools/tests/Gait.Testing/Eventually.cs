using System.Diagnostics;
using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Gait.Testing;

/// <summary>Waits on a condition, for long enough that a loaded machine does not fail a test.</summary>
internal static class Eventually
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(120);

    /// <summary>Fails the test when the condition does not come true, showing what <paramref name="describe"/> says then.</summary>
    public static async Task TrueAsync(Func<bool> condition, Func<string> describe)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            if (Stopwatch.GetElapsedTime(start) > TimeLimit)
            {
                Assert.Fail($"Waited in vain: {describe()}");
            }

            await Task.Delay(20);
        }
    }
}
