using Gait.Data.Storage.Engines;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Watching;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Delivering;

/// <summary>Sends one channel's alarms, and tries again for as long as it takes.</summary>
internal sealed class Courier(IChannel channel, TimeProvider time, ILogger log)
{
    /// <summary>After this, an attempt whose instance has died is made again. It is longer than an attempt may take.</summary>
    public const long LeaseMs = 30_000;

    private const long FirstRetryMs = 2_000;

    /// <summary>How long a digest waits for analyses that may add to it.</summary>
    private const long LongestGatherMs = 15 * 60_000;

    private readonly ChannelPause _pause = new(channel.Name);
    private string _lastHome = "";
    private string? _lastFailure;

    public string Channel => channel.Name;

    /// <summary>At a start, within a turn. The settings may have been mended, so everything that waits is tried at once.</summary>
    public void Resume(Session session)
    {
        DeliveryTable.Resume(session, Channel, time.NowMs());
        _pause.Store(session);
    }

    /// <summary>Makes one attempt if any is due. Returns whether something was delivered, so that more may follow at once.</summary>
    public bool SendDue(Session session, CancellationToken stop)
    {
        // Looked at first without the lock, since there is seldom anything.
        bool hasWork = DeliveryTable.AnyOfRetired(session, Channel) || Due(session).Count > 0;
        if (!hasWork || session.InTurn(() => Take(session)) is not [_, ..] taken)
        {
            return false;
        }

        _lastHome = taken[0].Alarm.Home;
        Answer answer = AttemptAsync([.. taken.Select(delivery => delivery.Alarm)], stop).GetAwaiter().GetResult();
        session.InTurn(() => Record(session, taken, answer));
        return answer.IsTaken;
    }

    /// <summary>Sends a notice about the service at once, and without the database. Returns whether it was taken.</summary>
    public async Task<bool> TellAsync(Alarm notice, CancellationToken stop) => (await AttemptAsync([notice], stop)).IsTaken;

    /// <summary>Whether the channel may be used now, as far as this instance knows.</summary>
    public bool IsReady(long nowMs) => channel.IsReady && !_pause.Covers(nowMs);

    private List<DueDelivery> Due(Session session)
    {
        long nowMs = time.NowMs();
        if (!channel.IsReady || _pause.Covers(nowMs, session))
        {
            return [];
        }

        if (channel.Digest is not { } schedule)
        {
            return DeliveryTable.Due(session, Channel, nowMs, _lastHome, most: 1);
        }

        if (!schedule.IsDue(DeliveryTable.LastSentMs(session, Channel, nowMs), nowMs) || DeliveryTable.AnyPutOff(session, Channel, nowMs))
        {
            return [];
        }

        // An alarm that a wrong clock dated in the future has waited long enough.
        List<DueDelivery> due = DeliveryTable.Due(session, Channel, nowMs, lastHome: "", most: int.MaxValue);
        long waitedMs = due.Count == 0 ? 0 : due.Max(delivery => Math.Abs(nowMs - delivery.RaisedMs));
        bool moreMayCome =
            waitedMs < StatusWatch.SettledMs || (waitedMs < LongestGatherMs && WatchTable.AnyDue(session, nowMs + WatchTable.LeaseMs));
        return moreMayCome ? [] : due;
    }

    private List<(Alarm Alarm, int Attempts)> Take(Session session)
    {
        DeliveryTable.DropRetired(session, Channel);
        List<(Alarm Alarm, int Attempts)> taken = [];
        foreach (DueDelivery delivery in Due(session))
        {
            // Its home may be being erased.
            if (AlarmTable.Find(session, delivery.Id) is { } alarm)
            {
                DeliveryTable.Begin(session, Channel, alarm.Id, time.NowMs() + LeaseMs);
                taken.Add((alarm, delivery.Attempts));
            }
        }

        return taken;
    }

    private async Task<Answer> AttemptAsync(Alarm[] alarms, CancellationToken stop)
    {
        Answer answer = await channel.AttemptAsync(alarms, stop);
        if (answer.Pause is { } pause)
        {
            _pause.Begin(time.NowMs(), pause);
        }

        string? failure = answer.IsTaken ? null : answer.Text;
        if (Interlocked.Exchange(ref _lastFailure, failure) == failure || stop.IsCancellationRequested)
        {
            return answer;
        }

        if (failure is null)
        {
            log.LogInformation("Sending by {Channel} works again.", Channels.InWords(Channel));
        }
        else
        {
            log.LogWarning(
                "Sending by {Channel} failed. {Cause} The alarms are kept, and will be sent again.", Channels.InWords(Channel), failure);
        }

        return answer;
    }

    private int Record(Session session, List<(Alarm Alarm, int Attempts)> taken, Answer answer)
    {
        long nowMs = time.NowMs();
        long pauseMs = (long)Math.Min(DeliveryTable.LongestPutOffMs, FirstRetryMs * Math.Pow(2, taken.Max(delivery => delivery.Attempts)));
        foreach ((Alarm alarm, _) in taken)
        {
            if (answer.IsTaken)
            {
                DeliveryTable.Sent(session, Channel, alarm.Id, nowMs);
            }
            else
            {
                DeliveryTable.Failed(session, Channel, alarm.Id, nowMs, pauseMs, answer.Text);
            }
        }

        if (answer.Pause is not null)
        {
            _pause.Store(session);
        }

        return taken.Count;
    }
}
