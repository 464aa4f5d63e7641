using Gait.Backend.Storage.Engines;
using Gait.Service.Alarms;
using NodaTime;

namespace Gait.Service.Watching;

/// <summary>Tells a home's own silence from the whole fleet's, so that one outage makes one notice.</summary>
internal sealed class OutageWatch(ServiceOptions options)
{
    /// <summary>A broker that is only restarted is back by then.</summary>
    public const long NoticeAfterMs = 60_000;

    /// <summary>How long gateways get to reconnect and report, once they can be heard again.</summary>
    public const long GraceMs = 15 * 60_000;

    /// <summary>No instance has listened for this long, so the service itself was down.</summary>
    private const long GapMs = 3 * 60_000;

    private readonly long _startedMs = options.NowMs();
    private bool _wasConnected;
    private bool _listening;
    private CommonSilence? _common;

    /// <summary>Whether a silence that began then is the home's own, as of the last look.</summary>
    public bool IsOwnSilence(long? heardMs) => _listening && !(heardMs is { } heard && _common?.Covers(heard) == true);

    /// <summary>Raises or ends the notice, within a turn. Returns the notice if it is new.</summary>
    public List<Alarm> Look(Session session, bool connected, IReadOnlyCollection<long> heardMs)
    {
        long nowMs = options.NowMs();
        var ledger = new AlarmLedger(session, Alarm.Fleet, DateTimeZone.Utc, _startedMs, options);
        long? listenedMs = ServiceState.Get(session, ServiceState.ListenedMs);
        (_listening, _common) = (false, null);
        if (connected)
        {
            listenedMs ??= options.OwnsBroker && heardMs.Count > 0 ? heardMs.Max() : nowMs;
            Listen(session, ledger, heardMs, afterGap: nowMs - listenedMs > GapMs, nowMs);
        }
        else if (Math.Max(listenedMs ?? 0, _startedMs) is var sinceMs && nowMs - sinceMs >= NoticeAfterMs)
        {
            ServiceState.Set(session, ServiceState.ResumedMs, nowMs);
            ledger.NoteStanding([Notice(nowMs, $"The broker has not answered since {StatusFindings.InWords(sinceMs)}, so no home is heard.")]);
        }

        _wasConnected = connected;
        return ledger.Raised;
    }

    private static Finding Notice(long atMs, string cause) =>
        new(AlarmKind.Silent, Subjects.Outage, atMs, $"{cause} Gateways keep their walks meanwhile.");

    private void Listen(Session session, AlarmLedger ledger, IReadOnlyCollection<long> heardMs, bool afterGap, long nowMs)
    {
        bool noticed = AlarmTable.Of(session, Alarm.Fleet).Exists(notice => notice.Ended is null);
        _common = CommonSilence.Find(heardMs, nowMs);
        ServiceState.Set(session, ServiceState.ListenedMs, nowMs);
        if (afterGap || (noticed && _common is null))
        {
            ServiceState.Set(session, ServiceState.ResumedMs, nowMs);
        }

        // The first look after connecting may come before what the broker has kept for the collector.
        _listening = _wasConnected && !(nowMs - ServiceState.Get(session, ServiceState.ResumedMs) < GraceMs);
        ledger.NoteStanding(_common is { } common && (noticed || _listening)
            ?
            [
                Notice(
                    common.FromMs,
                    $"{common.Homes} gateways fell silent together at about {StatusFindings.InWords(common.FromMs)}. "
                    + "Check that homes can reach the broker, and its certificate."),
            ]
            : []);
    }
}
