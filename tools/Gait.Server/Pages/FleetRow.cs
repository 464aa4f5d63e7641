using System.Text.Json.Serialization;
using Gait.Data.Storage.Engines;
using Gait.Server.Alarms;
using Gait.Server.Fleet;
using Gait.Server.Watching;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>One home on the fleet page. These properties are its JSON in /api/homes; docs/serve.md explains them.</summary>
internal sealed class FleetRow
{
    private readonly WatchedHome _watched;
    private readonly HomeStatus? _status;

    public FleetRow(WatchedHome watched, HomeStatus? status, IEnumerable<Alarm> current)
    {
        (_watched, _status) = (watched, watched.Retired ? null : status);
        Alarms = Retired ? [] : [.. current.Where(alarm => alarm.Open).OrderBy(alarm => AlarmKind.Rank(alarm.Kind))];
        string? gateway = State switch
        {
            _ when current.Any(alarm => alarm is { Subject: Subjects.Gateway, Ended: null }) => null,
            GatewayState.Offline => "The gateway is offline.",
            GatewayState.Quiet => "The gateway's health reports have stopped.",
            GatewayState.Unknown when LastWalk is null => "No gateway has reported yet.",
            _ => null,
        };
        string? analysis = AnalysisFailed ? $"The last analysis failed: {watched.Failure}" : null;
        Troubles = [.. new[] { gateway, analysis }.OfType<string>()];
    }

    public string Home => _watched.Home;

    public bool NeedsAttention => Alarms.Count + Troubles.Count > 0;

    public IEnumerable<string> Attention => Alarms.Select(alarm => alarm.Summary).Concat(Troubles);

    /// <summary>The open ones, the most pressing first.</summary>
    public IReadOnlyList<Alarm> Alarms { get; }

    public bool HasHomeFile => _watched.HasFile;

    public bool Retired => _watched.Retired;

    public GatewayState? State => _status?.State;

    public Instant? LastHeard => _status?.LastHeard;

    public Instant? LastWalk => _status?.LastWalk;

    /// <summary>As `gait status` words them.</summary>
    public IEnumerable<string> Problems => _status?.Problems().Select(problem => problem.Text) ?? [];

    public Instant? Analysed => _watched.AnalysedMs is { } utcMs ? Instant.FromUnixTimeMilliseconds(utcMs) : null;

    public HomeFigures? Figures => _watched.Figures;

    /// <summary>What needs attention and has no alarm.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Troubles { get; }

    [JsonIgnore]
    public bool AnalysisFailed => !Retired && _watched.Failure is not null;

    /// <summary>Lower is more pressing: news by its kind, then troubles, then history.</summary>
    [JsonIgnore]
    public int Rank => Alarms.Select(alarm => AlarmKind.Rank(alarm.Kind) + (alarm.History ? AlarmKind.All.Length + 1 : 0))
        .Append(Troubles.Count > 0 ? AlarmKind.All.Length : int.MaxValue)
        .Min();

    /// <summary>Every home under watch, retired or not, in no order.</summary>
    public static List<FleetRow> ReadAll(Session session, IReadOnlyDictionary<string, HomeStatus> statuses)
    {
        ILookup<string, Alarm> alarms = AlarmTable.Current(session).ToLookup(alarm => alarm.Home);
        return WatchTable.Read(session).ConvertAll(home => new FleetRow(home, statuses.GetValueOrDefault(home.Home), alarms[home.Home]));
    }
}
