using System.Text.Json;
using System.Text.Json.Serialization;
using Gait.Data.Storage.Engines;
using Gait.Model.Conditions;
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

    /// <param name="watched">As its last analysis left it.</param>
    /// <param name="status">As of the last look, which may be older than the analysis and the alarms.</param>
    /// <param name="alarms">All of its alarms that have not ended, and any others.</param>
    public FleetRow(WatchedHome watched, HomeStatus? status, IEnumerable<Alarm> alarms)
    {
        _watched = watched;
        _status = watched.Retired || status is null
            ? null
            : status with { Analysed = watched.Conditions(), Alarms = [.. alarms.Where(alarm => alarm.Ended is null)] };
        Alarms = Retired ? [] : [.. alarms.Where(alarm => alarm.Open).OrderBy(alarm => alarm.Cause.Rank)];
        Unalarmed = [.. _status?.Waiting().Where(condition => !Alarms.Any(alarm => alarm.IsAbout(condition))) ?? []];
    }

    public string Home => _watched.Home;

    public bool NeedsAttention => Alarms.Count + Unalarmed.Count > 0;

    public IEnumerable<string> Attention =>
        Alarms.Select(alarm => alarm.Latest ?? alarm.Summary).Concat(Unalarmed.Select(condition => condition.Evidence));

    /// <summary>The open ones, the most pressing first.</summary>
    public IReadOnlyList<Alarm> Alarms { get; }

    public IEnumerable<ConditionJson> Conditions => _status?.ConditionsAsJson ?? [];

    public bool HasHomeFile => _watched.HasFile;

    public bool Retired => _watched.Retired;

    public GatewayState? State => _status?.State;

    public Instant? LastHeard => _status?.LastHeard;

    public Instant? LastWalk => _status?.LastWalk;

    /// <summary>As `gait status` words them.</summary>
    public IEnumerable<string> Problems => _status?.Problems() ?? [];

    public Instant? Analysed => _watched.AnalysedMs is { } utcMs ? Instant.FromUnixTimeMilliseconds(utcMs) : null;

    [JsonIgnore]
    public HomeFigures? Figures => _watched.Figures;

    /// <summary>Passed on as it is stored. Reading and writing it again would take most of the time of a large fleet's answer.</summary>
    [JsonPropertyName("figures")]
    [JsonConverter(typeof(Verbatim))]
    public string? FiguresJson => _watched.FiguresJson;

    /// <summary>What needs attention and has no open alarm.</summary>
    [JsonIgnore]
    public IReadOnlyList<Condition> Unalarmed { get; }

    /// <summary>What the gateway and the collector show at this moment.</summary>
    [JsonIgnore]
    public IReadOnlyList<Condition> Live => _status?.Live ?? [];

    [JsonIgnore]
    public bool AnalysisFailed => !Retired && _watched.Failure is not null;

    /// <summary>Lower is more pressing: news by the catalogue's order, and then history.</summary>
    [JsonIgnore]
    public int Rank => Alarms.Select(alarm => alarm.Cause.Rank + (alarm.History ? Catalogue.All.Count() : 0))
        .Concat(Unalarmed.Select(condition => condition.Kind.Rank))
        .DefaultIfEmpty(int.MaxValue)
        .Min();

    /// <summary>Every home under watch, retired or not, in no order.</summary>
    public static List<FleetRow> ReadAll(Session session, IReadOnlyDictionary<string, HomeStatus> statuses)
    {
        ILookup<string, Alarm> alarms = AlarmTable.Current(session).ToLookup(alarm => alarm.Home);
        return WatchTable.Read(session).ConvertAll(home => new FleetRow(home, statuses.GetValueOrDefault(home.Home), alarms[home.Home]));
    }

    private sealed class Verbatim : JsonConverter<string>
    {
        public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value, skipInputValidation: true);
    }
}
