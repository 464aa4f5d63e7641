using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Server.Collecting;

/// <summary>One message, read. Whatever passes <see cref="Read"/> both engines can store, so none blocks the rest.</summary>
/// <param name="Topic">Made safe to store and to print.</param>
/// <param name="Home">Null when the topic names none that can be used.</param>
/// <param name="Payload">At most <see cref="Payloads.MaxBytes"/> of it.</param>
/// <param name="ReceivedMs">When it arrived.</param>
/// <param name="Retained">Whether the broker kept it from some time before.</param>
internal sealed record Incoming(string Topic, string? Home, ReadOnlyMemory<byte> Payload, long ReceivedMs, bool Retained)
{
    public const int LongestHome = 128;

    // The largest whole number that every JSON reader holds exactly.
    private const long HighestSeq = (1L << 53) - 1;
    private const int LongestTopic = 256;

    /// <summary>A Walk, BatchRow, GatewayStatus, HealthFacts or Reply; null for a message that is set aside or says nothing.</summary>
    public object? Content { get; private init; }

    /// <summary>Why the message is set aside.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether <see cref="Problem"/> is that it is past one of the limits.</summary>
    public bool IsOverLimit { get; private init; }

    /// <summary>The whole payload's, however much of it is kept.</summary>
    public long SizeBytes { get; private init; }

    /// <summary>Those of a batch's firings, or of a health report.</summary>
    public IReadOnlyList<string> SensorNames { get; private init; } = [];

    public static Incoming Read(string topic, ReadOnlySequence<byte> payload, bool retained, long nowMs)
    {
        ReadOnlySequence<byte> start = payload.Slice(0, Math.Min(payload.Length, Payloads.MaxBytes));
        ReadOnlyMemory<byte> kept = start.IsSingleSegment ? start.First : start.ToArray();
        if (!Topics.TryParse(topic, out string? home, out string? name) || home.Length > LongestHome || home.Any(Forbidden))
        {
            var shown = topic.EnumerateRunes().Take(LongestTopic).Select(c => Rune.IsControl(c) ? new Rune('?') : c);
            return new Incoming(string.Concat(shown), null, kept, nowMs, retained)
            {
                Problem = $"The home's name must have 1 to {LongestHome} characters, without control characters, + or #.",
                SizeBytes = payload.Length,
            };
        }

        var message = new Incoming(topic, home, kept, nowMs, retained) { SizeBytes = payload.Length };
        try
        {
            return payload.Length == kept.Length
                ? message.Parsed(name)
                : message.OverLimit($"The payload has {payload.Length} bytes; the limit is {Payloads.MaxBytes}.");
        }
        catch (BadInputException e)
        {
            return message with { Problem = e.Message };
        }
    }

    public Incoming OverLimit(string reason) => this with { Content = null, Problem = reason, IsOverLimit = true, SensorNames = [] };

    /// <summary>For a record that is set aside: which one it is, if that much can be read. A resend would only bring it again.</summary>
    public (StreamKey Key, long Seq)? ReadIdentity()
    {
        if (Home is null || !Topics.TryParse(Topic, out _, out string? name) || !StreamKey.Both.Contains(name))
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(Payload);
            return json.RootElement.GetProperty("epoch").GetString() is { Length: 8 } epoch && epoch.All(char.IsAsciiHexDigit)
                ? (new StreamKey(Home, name, epoch.ToLowerInvariant()), json.RootElement.GetProperty("seq").GetInt64())
                : null;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return null;
        }
    }

    private static bool Forbidden(char c) => char.IsControl(c) || c is '+' or '#';

    private static void CheckSeq(long seq, string field)
    {
        if (seq > HighestSeq)
        {
            throw new BadInputException($"`{field}` must be at most {HighestSeq}.");
        }
    }

    private Incoming Parsed(string name)
    {
        switch (name)
        {
            // This is how a retained message is cleared.
            case Topics.Status or Topics.Health when Payload.Length == 0:
                return this;
            case Topics.Walk:
                Walk walk = Payloads.Walk(Payload);
                CheckSeq(walk.Seq, "seq");
                return this with { Content = walk };
            case Topics.Events:
                return With(Payloads.Events(Payload));
            case Topics.Health:
                return Utf8.IsValid(Payload.Span)
                    ? With(Payloads.Health(Payload))
                    : throw new BadInputException("The payload is not UTF-8.");
            case Topics.Status:
                return this with { Content = Payloads.Status(Payload) };
            case Topics.Reply:
                return this with { Content = Payloads.Reply(Payload) };
            default:
                return this;
        }
    }

    private Incoming With(Health health)
    {
        CheckSeq(health.Walks.Next, "walks.next");
        CheckSeq(health.Events.Next, "events.next");
        return Counted(health.Alerts.Count, "alerts", HomeQuota.AlertsPerReport)
            ?? Counted(health.SensorAgesS.Count, "sensors", HomeQuota.SensorNames)
            ?? this with
            {
                Content = new HealthFacts(health),
                SensorNames = [.. health.SensorAgesS.Keys, .. health.Alerts.Select(alert => alert.Sensor).OfType<string>()],
            };
    }

    private Incoming With(EventBatch batch)
    {
        CheckSeq(batch.Seq, "seq");
        if (batch.Events.Any(item => item.AfterMs > BatchTable.MaxSpanMs))
        {
            throw new BadInputException($"`events` must lie within {BatchTable.MaxSpanMs} ms of `t`.");
        }

        IEnumerable<Firing> firings = batch.Events.Select(item => new Firing(item.AfterMs, item.Sensor, item.Active));
        return Counted(batch.Events.Count, "firings", HomeQuota.FiringsPerBatch) ?? this with
        {
            Content = new BatchRow(Home!, batch.Epoch, batch.Seq, batch.UtcMs, batch.Flags, EventsJson.Format(firings, startMs: 0)),
            SensorNames = [.. batch.Events.Select(item => item.Sensor)],
        };
    }

    /// <summary>The refused message, or null while the count is within its limit.</summary>
    private Incoming? Counted(int count, string things, int limit) =>
        count > limit ? OverLimit($"The message lists {count} {things}; the limit is {limit}.") : null;
}
