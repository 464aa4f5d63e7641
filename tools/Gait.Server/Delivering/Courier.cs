using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Watching;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Delivering;

/// <summary>Sends one channel's alarms, and tries again for as long as it takes.</summary>
internal sealed class Courier(IChannel channel, ServiceOptions options, TimeProvider time, ILogger<Courier> log) : Job(options, log)
{
    /// <summary>After this, an attempt whose instance has died is made again. It is longer than an attempt may take.</summary>
    public const long LeaseMs = 30_000;

    private const long FirstRetryMs = 2_000;
    private const long LongestRetryMs = 10 * 60_000;

    /// <summary>How long a digest waits for analyses that may add to it.</summary>
    private const long LongestGatherMs = 15 * 60_000;

    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(500);

    private bool _started;
    private string? _lastFailure;

    public override string Name => $"Sending by {channel.Name}";

    public override TimeSpan Step(Database database, CancellationToken stop)
    {
        Session session = database.Session;
        if (!_started)
        {
            session.InTurn(() => DeliveryTable.Resume(session, channel.Name, time.NowMs()));
            _started = true;
        }

        // Looked at first without the lock, since there is seldom anything.
        if (!channel.IsReady || Due(session).Count == 0 || session.InTurn(() => Take(session)) is not [_, ..] taken)
        {
            return IdlePause;
        }

        string? failure = Send([.. taken.Select(delivery => delivery.Alarm)], stop);
        session.InTurn(() => Record(session, taken, failure));
        if (failure != _lastFailure && !stop.IsCancellationRequested)
        {
            if (failure is null)
            {
                Log.LogInformation("{Job} works again.", Name);
            }
            else
            {
                Log.LogWarning("{Job} failed. {Cause} The alarms are kept, and will be sent again.", Name, failure);
            }

            _lastFailure = failure;
        }

        return failure is null ? TimeSpan.Zero : IdlePause;
    }

    private List<(Alarm Alarm, int Attempts)> Due(Session session)
    {
        long nowMs = time.NowMs();
        if (channel.Digest is not { } schedule)
        {
            return DeliveryTable.Due(session, channel.Name, nowMs, most: 1);
        }

        if (!schedule.IsDue(DeliveryTable.LastSentMs(session, channel.Name), nowMs) || DeliveryTable.AnyPutOff(session, channel.Name, nowMs))
        {
            return [];
        }

        List<(Alarm Alarm, int Attempts)> due = DeliveryTable.Due(session, channel.Name, nowMs, most: int.MaxValue);
        long waitedMs = due.Count == 0 ? 0 : nowMs - due.Min(delivery => delivery.Alarm.Raised).ToUnixTimeMilliseconds();
        bool moreMayCome =
            waitedMs < StatusWatch.SettledMs || (waitedMs < LongestGatherMs && WatchTable.AnyDue(session, nowMs + WatchTable.LeaseMs));
        return moreMayCome ? [] : due;
    }

    private List<(Alarm Alarm, int Attempts)> Take(Session session)
    {
        List<(Alarm Alarm, int Attempts)> due = Due(session);
        due.ForEach(delivery => DeliveryTable.Begin(session, channel.Name, delivery.Alarm.Id, time.NowMs() + LeaseMs));
        return due;
    }

    private string? Send(Alarm[] alarms, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(LongestAttempt);
        try
        {
            return channel.TrySendAsync(alarms, limit.Token).GetAwaiter().GetResult()?.ReplaceLineEndings(" ").Replace('\0', ' ');
        }
        catch (OperationCanceledException)
        {
            return stop.IsCancellationRequested ? "The service was stopped." : $"No answer came in {LongestAttempt.TotalSeconds} s.";
        }
    }

    private int Record(Session session, List<(Alarm Alarm, int Attempts)> taken, string? failure)
    {
        long nowMs = time.NowMs();
        long pauseMs = (long)Math.Min(LongestRetryMs, FirstRetryMs * Math.Pow(2, taken.Max(delivery => delivery.Attempts)));
        foreach ((Alarm alarm, _) in taken)
        {
            if (failure is null)
            {
                DeliveryTable.Sent(session, channel.Name, alarm.Id, nowMs);
            }
            else
            {
                DeliveryTable.Failed(session, channel.Name, alarm.Id, nowMs + pauseMs, failure);
            }
        }

        return taken.Count;
    }
}
