using Gait.Analysis.Common;
using Gait.Data.Storage.Engines;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Fleet;
using NodaTime;

namespace Gait.Server.Watching;

/// <summary>Tells a home's own silence from the whole fleet's, so that one outage makes one notice.</summary>
internal sealed class OutageWatch(ServiceOptions options, TimeProvider time)
{
    /// <summary>A broker that is only restarted is back by then.</summary>
    public const long NoticeAfterMs = 60_000;

    /// <summary>How long gateways get to reconnect and report, once they can be heard again.</summary>
    public const long GraceMs = 15 * 60_000;

    /// <summary>No instance has listened for this long, so the service itself was down.</summary>
    private const long GapMs = 3 * 60_000;

    private const long HeartbeatMs = 15_000;

    private readonly long _startedMs = time.NowMs();
    private bool _wasConnected;
    private bool _listening;
    private CommonSilence? _common;

    /// <summary>Whether a silence that began then is the home's own, as of the last look.</summary>
    public bool IsOwnSilence(long? heardMs) => _listening && !(heardMs is { } heard && _common?.Covers(heard) == true);

    /// <summary>Raises or ends the notices, within a turn. Returns those that are new.</summary>
    public List<Alarm> Look(Session session, bool connected, IReadOnlyCollection<long> heardMs)
    {
        long nowMs = time.NowMs();
        var ledger = new AlarmLedger(session, Alarm.Fleet, DateTimeZone.Utc, _startedMs, nowMs, options.Channels);
        List<Alarm> standing = ledger.Unended();
        long? listenedMs = ServiceState.Get(session, ServiceState.ListenedMs);
        (_listening, _common) = (false, null);
        if (connected)
        {
            if (listenedMs is not { } notedMs || Math.Abs(nowMs - notedMs) >= HeartbeatMs)
            {
                ServiceState.Set(session, ServiceState.ListenedMs, nowMs);
            }

            listenedMs ??= options.OwnsBroker && heardMs.Count > 0 ? heardMs.Max() : nowMs;
            _common = CommonSilence.Find(heardMs, nowMs);
            ledger.NoteStanding(Listen(session, standing, afterGap: nowMs - listenedMs > GapMs, nowMs));
        }
        else if (Math.Max(listenedMs ?? 0, _startedMs) is var sinceMs && nowMs - sinceMs >= NoticeAfterMs)
        {
            string cause = $"The broker has not answered since {Wording.InWords(sinceMs)}, so no home is heard.";
            ledger.NoteStanding(
                [.. standing.Where(notice => notice.Cause != Catalogue.BrokerSilent).Select(Kept), Notice(Catalogue.BrokerSilent, nowMs, cause)]);
        }

        _wasConnected = connected;
        return ledger.Raised;
    }

    private static Condition Notice(ConditionKind kind, long atMs, string evidence) => new(kind) { FoundUtcMs = atMs, Evidence = evidence };

    private static Condition Kept(Alarm notice) => new(notice.Cause);

    private List<Condition> Listen(Session session, List<Alarm> standing, bool afterGap, long nowMs)
    {
        // The broker's notice stands until most of the gateways that went with the broker are back.
        List<Alarm> kept = standing.FindAll(notice => _common is not null
            && (notice.Cause == Catalogue.FleetSilent
                || _common.FromMs > notice.Raised.ToUnixTimeMilliseconds() - GatewayFaults.SilentMs));
        if (afterGap || kept.Count < standing.Count)
        {
            ServiceState.Set(session, ServiceState.ResumedMs, nowMs);
        }

        // The first look after connecting may come before what the broker has kept for the collector.
        _listening = _wasConnected && !(nowMs - ServiceState.Get(session, ServiceState.ResumedMs) < GraceMs);
        if (_common is null || kept.Count > 0 || !_listening)
        {
            return kept.ConvertAll(Kept);
        }

        string cause = $"{_common.Homes} gateways fell silent together at about {Wording.InWords(_common.FromMs)}.";
        return [Notice(Catalogue.FleetSilent, _common.FromMs, cause)];
    }
}
