using Gait.Model.Homes;

namespace Gait.Gateway.Mqtt;

/// <summary>Warns once a day, for as long as a program runs, of certificates that will soon expire.</summary>
internal static class CertificateWatch
{
    /// <summary>Watches the files of a broker's entry.</summary>
    public static Task OfFilesAsync(Broker broker, Action<string> warn, CancellationToken stop) =>
        DailyAsync(() => CertificateExpiry.Warnings(broker, DateTimeOffset.UtcNow), () => Task.CompletedTask, warn, stop);

    /// <summary>Also watches what the broker shows. A connection may outlast a renewal, so each day it asks afresh.</summary>
    public static Task OfBrokerAsync(BrokerConnection connected, Action<string> warn, CancellationToken stop) => DailyAsync(
        () => connected.ExpiryWarnings(DateTimeOffset.UtcNow),
        () => connected.Broker.Tls ? connected.ProbeAsync(stop) : Task.CompletedTask,
        warn,
        stop);

    private static async Task DailyAsync(Func<IEnumerable<string>> warnings, Func<Task> refresh, Action<string> warn, CancellationToken stop)
    {
        while (true)
        {
            warnings().ToList().ForEach(warn);
            await Task.Delay(TimeSpan.FromDays(1), stop);
            await refresh();
        }
    }
}
