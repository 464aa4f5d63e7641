using System.Diagnostics;
using Gait.Benchmarks.Backend;
using Gait.Data.Storage;
using Gait.Testing;

namespace Gait.Benchmarks.Service;

/// <summary>`gait serve` in a process of its own, on a free port.</summary>
internal sealed class MeasuredService : IDisposable
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    private readonly long _startedMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public MeasuredService(string db, Mosquitto broker, params string[] more)
    {
        Address = new Uri($"http://127.0.0.1:{FreePort.Next()}/");
        Gait = new MeasuredGait(["serve", "--db", db, "--broker", broker.Url, "--listen", Address.Authority, .. more]);
    }

    public Uri Address { get; }

    public MeasuredGait Gait { get; }

    public double Seconds => (DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - _startedMs) / 1000.0;

    /// <summary>How many of the stored fleet's homes have been analysed since this process was started.</summary>
    public long Analysed(Database database) => database.Session.Number(
        "SELECT count(*) FROM watched w JOIN imported i ON i.home = w.home WHERE analysed_ms >= $1 AND failure IS NULL", _startedMs) ?? 0;

    public async Task WaitUntilAsync(Func<bool> condition)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            if (!Gait.Sample() || Stopwatch.GetElapsedTime(start) > TimeLimit)
            {
                throw new InvalidOperationException($"gait serve ended or hangs. It began with: {await Gait.FirstNote}");
            }

            await Task.Delay(100);
        }

        Gait.Sample();
    }

    public void Dispose() => Gait.Dispose();
}
