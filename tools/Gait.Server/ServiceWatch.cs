using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Microsoft.Extensions.Logging;

namespace Gait.Server;

/// <summary>
/// Watches the service's own database and channels, and tells of a failing one on the channels that work. All that it knows is in memory,
/// so it goes on when the database cannot be written.
/// </summary>
/// <param name="couriers">Those of every channel.</param>
/// <param name="collectorStores">False while the collector's writes fail.</param>
/// <param name="options">The database and the channels' names.</param>
/// <param name="time">The clock.</param>
/// <param name="log">The log.</param>
internal sealed class ServiceWatch(
    IReadOnlyList<Courier> couriers, Func<bool> collectorStores, ServiceOptions options, TimeProvider time, ILogger<ServiceWatch> log)
    : Worker
{
    /// <summary>A database that is only restarted is back by then.</summary>
    public const long DatabaseGraceMs = 60_000;

    public const long ChannelGraceMs = LocalCalendar.HourMs;

    private const long CheckEveryMs = 15_000;
    private const long RetellAfterMs = 60_000;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCheck = TimeSpan.FromSeconds(10);

    /// <summary>When a notice was last offered to a channel; null once that has taken it.</summary>
    private readonly Dictionary<(string Notice, string Channel), long?> _offeredMs = [];

    private Task<StorageCheck>? _check;
    private long _checkedMs;
    private List<Backlog> _backlogs = [];
    private (long SinceMs, long SeenMs)? _storageTrouble;
    private long? _failingSinceMs;

    /// <summary>Why nothing is stored at this moment; null while all is well.</summary>
    public string? StorageTrouble { get; private set; }

    /// <summary>The troubles that have lasted long enough to be sent, and have not ended.</summary>
    public IReadOnlyList<Alarm> Notices { get; private set; } = [];

    protected override TimeSpan LongestStop => TimeSpan.FromSeconds(3);

    public async Task LookAsync(CancellationToken stop)
    {
        StorageCheck storage = await CheckAsync(stop);
        long nowMs = time.NowMs();
        _backlogs = storage.Backlogs ?? _backlogs;
        List<(Alarm Notice, string? About)> notices =
        [
            .. _backlogs.Where(backlog => nowMs - backlog.FirstFailedMs >= ChannelGraceMs)
                .Select(backlog => (NoticeOf(backlog), backlog.Channel)),
        ];
        if (NoticeOf(storage, nowMs) is { } ofStorage)
        {
            notices.Insert(0, (ofStorage, null));
        }

        foreach ((Alarm notice, _) in notices.Where(pair => Notices.All(known => known.Id != pair.Notice.Id)))
        {
            log.LogWarning("{Notice}", notice.Summary);
        }

        (StorageTrouble, Notices) = (storage.Trouble, notices.ConvertAll(pair => pair.Notice));
        foreach ((Alarm notice, string? about) in notices)
        {
            foreach (Courier courier in couriers.Where(courier => courier.Channel != about && courier.IsReady(nowMs)))
            {
                await OfferAsync(notice, courier, stop);
            }
        }
    }

    protected override async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            await LookAsync(stop);
            await Task.Delay(Pause, time, stop);
        }
    }

    private static Alarm NoticeOf(Backlog backlog) => ServiceNotice.Of(
        backlog.FirstFailedMs!.Value + ChannelGraceMs,
        $"Sending by {Channels.InWords(backlog.Channel)} has failed for over an hour, "
        + $"with {Wording.Count(backlog.Count, "alarm")} waiting. {backlog.Failure}",
        Catalogue.ChannelFailing);

    private Alarm? NoticeOf(StorageCheck storage, long nowMs)
    {
        _failingSinceMs = storage.Trouble is null ? null : Math.Min(_failingSinceMs ?? nowMs, nowMs);
        if (storage.Trouble is null || !(storage.IsFull || nowMs - _failingSinceMs >= DatabaseGraceMs))
        {
            return null;
        }

        // A trouble that is back within the hour is the same one, and is not sent again.
        long sinceMs = _storageTrouble is { } last && Math.Abs(nowMs - last.SeenMs) < LocalCalendar.HourMs ? last.SinceMs : nowMs;
        _storageTrouble = (sinceMs, nowMs);
        return ServiceNotice.Of(sinceMs, $"{storage.Trouble} Gateways keep their walks meanwhile.", Catalogue.DatabaseFailing);
    }

    /// <summary>A database that hangs is asked only once. A sound one is written seldom, to spare a memory card.</summary>
    private async Task<StorageCheck> CheckAsync(CancellationToken stop)
    {
        long nowMs = time.NowMs();
        bool isDue = StorageTrouble is not null || !collectorStores() || Math.Abs(nowMs - _checkedMs) >= CheckEveryMs;
        if (_check is null || (_check.IsCompleted && isDue))
        {
            (_check, _checkedMs) = (Task.Run(() => StorageCheck.Make(options, nowMs), CancellationToken.None), nowMs);
        }

        try
        {
            StorageCheck found = await _check.WaitAsync(LongestCheck, stop);
            return found.Trouble is null && !collectorStores()
                ? StorageCheck.Failing("the service's log has the cause") with { Backlogs = found.Backlogs }
                : found;
        }
        catch (TimeoutException)
        {
            return StorageCheck.Failing("it does not answer, or another program has locked it");
        }
    }

    private async Task OfferAsync(Alarm notice, Courier courier, CancellationToken stop)
    {
        (string, string) key = (notice.Id, courier.Channel);
        if (!_offeredMs.TryGetValue(key, out long? offeredMs)
            || (offeredMs is { } lastMs && Math.Abs(time.NowMs() - lastMs) >= RetellAfterMs))
        {
            _offeredMs[key] = await courier.TellAsync(notice, stop) ? null : time.NowMs();
        }
    }
}
