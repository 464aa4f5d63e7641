using System.Text.Json;
using Gait.Model.Homes;
using Gait.Model.Records;
using GatewayFirmware.Time;

namespace Gait.Model.Messages;

/// <summary>
/// Reads what a gateway publishes (docs/mqtt.md). Unknown fields, flags and alerts are let through. A known field with an
/// impossible value throws a <see cref="BadInputException"/> that names it.
/// </summary>
internal static class Payloads
{
    public const int MaxBytes = 64 * 1024;

    // From 2000, before which a clock counts as unset, to the start of the last year that a date can hold.
    private const long EarliestUtcMs = WallClock.Year2000Ms;
    private const long LatestUtcMs = 253_370_764_800_000;

    private static readonly JsonDocumentOptions Options = new() { AllowDuplicateProperties = false };

    public static Walk Walk(ReadOnlyMemory<byte> payload) => Parse(payload, WalkOf);

    public static EventBatch Events(ReadOnlyMemory<byte> payload) => Parse(payload, batch => new EventBatch(
        Epoch(batch),
        batch["seq"].Whole(1),
        Time(batch["t"].Present()),
        (int)batch["flags"].Whole(0, int.MaxValue),
        Array.ConvertAll(batch["events"].Items(), Event)));

    public static GatewayStatus Status(ReadOnlyMemory<byte> payload) => Parse(payload, status => new GatewayStatus(
        status["state"].Text() switch
        {
            "online" => true,
            "offline" => false,
            _ => throw status["state"].Refuse("online or offline"),
        },
        status["version"].TextOrNull()));

    public static Reply Reply(ReadOnlyMemory<byte> payload) => Parse(payload, reply =>
        new Reply(reply["id"].WholeOrNull(), reply["ok"].Truth(), reply["detail"].Prose())
        {
            Repeat = !reply["repeat"].IsNull && reply["repeat"].Truth(),
            Gone = !reply["gone"].IsNull && reply["gone"].Truth(),
            Held = !reply["held"].IsNull && reply["held"].Truth(),
            From = reply["from"].WholeOrNull(),
            To = reply["to"].WholeOrNull(),
            Update = Update(reply["update"]),
            Walk = reply["walk"].IsNull ? null : WalkOf(reply["walk"]),
        });

    public static RadioBurst Radio(ReadOnlyMemory<byte> payload) => Parse(payload, burst => new RadioBurst(
        burst["uptimeMs"].Whole(long.MinValue),
        burst["address"].Text(),
        burst["state"].Text(),
        (int)burst["copies"].Whole(1, int.MaxValue)));

    /// <summary>Health is a report, not a record: whatever part of it is there is taken.</summary>
    public static Health Health(ReadOnlyMemory<byte> payload) => Parse(payload, health => new Health(Epoch(health))
    {
        UtcMs = Time(health["t"]),
        Version = health["version"].TextOrNull(),
        Boot = Count(health["boot"]),
        UptimeS = Count(health["uptimeS"]),
        Reset = health["reset"].TextOrNull(),
        FreeBytes = health["freeBytes"].WholeOrNull(),
        Settings = health["settings"].TextOrNull(),
        Line = health["line"].TextOrNull(),
        ClockState = health["clock"]["state"].TextOrNull(),
        ClockStepAgeS = health["clock"]["stepAgeS"].WholeOrNull(),
        ClockMaxDriftMs = health["clock"]["maxDriftMs"].WholeOrNull(),
        Connects = Count(health["link"]["connects"]),
        LastFault = health["link"]["lastFault"].TextOrNull(),
        Walks = Stream(health["walks"]),
        WaitingWalks = Count(health["walks"]["waiting"]),
        UnstoredWalks = health["walks"]["unstored"].WholeOrNull(),
        Former = Former(health["former"]),
        PartialWalks = Count(health["walks"]["partial"]),
        OutOfRangeWalks = Count(health["walks"]["outOfRange"]),
        Forward = Direction(health["walks"]["forward"]),
        Return = Direction(health["walks"]["return"]),
        Events = Stream(health["events"]),
        FlashUsedBytes = Count(health["flash"]["usedBytes"]),
        FlashDamaged = Count(health["flash"]["damaged"]),
        FlashErrors = Count(health["flash"]["errors"]),
        RadioFrames = Count(health["radio"]["frames"]),
        RadioRejected = Count(health["radio"]["rejected"]),
        RadioUnknown = Count(health["radio"]["unknown"]),
        RadioAgeS = health["radio"]["ageS"].WholeOrNull(),
        RadioCopies = health["radio"]["copies"].WholeOrNull(),
        SensorAgesS = health["sensors"].Members(age => age.WholeOrNull()),
        PinsOn = health["pinsOn"].IsNull ? [] : Array.ConvertAll(health["pinsOn"].Items(), pin => (int)pin.Whole(0, int.MaxValue)),
        Update = Update(health["update"]),
        Alerts = health["alerts"].IsNull ? [] : Array.ConvertAll(health["alerts"].Items(), Alert),
    });

    private static T Parse<T>(ReadOnlyMemory<byte> payload, Func<Field, T> read)
    {
        if (payload.Length > MaxBytes)
        {
            throw new BadInputException($"The payload has {payload.Length} bytes; the limit is {MaxBytes}.");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(payload, Options);
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? read(new Field(document.RootElement, ""))
                : throw new BadInputException("The payload is not a JSON object.");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // Broken UTF-8 and lone surrogates show only when a string is read, as InvalidOperationException.
            throw new BadInputException("The payload is not well-formed JSON in UTF-8, or it repeats a field.", e);
        }
    }

    private static Walk WalkOf(Field walk) => new(
        Epoch(walk),
        walk["seq"].Whole(1),
        Time(walk["t"].Present()),
        walk["dir"].Whole(-1, 1) is var direction and not 0 ? (int)direction : throw walk["dir"].Refuse("1 or -1"),
        (int)walk["v"].Whole(100, 2500),
        Array.ConvertAll(walk["at"].Items(HomeLimits.FewestLineSensors, HomeLimits.MostLineSensors), at => (int?)at.WholeOrNull(0, int.MaxValue)),
        (WalkFlag)walk["flags"].Whole(0, int.MaxValue))
    {
        Tag = walk["tag"].IsNull ? null : EightHexDigits(walk["tag"]),
    };

    private static FormerJournal? Former(Field former) =>
        former.IsNull ? null : new FormerJournal(Epoch(former), former["from"].Whole(1), Stream(former));

    private static UpdateState? Update(Field update) => update.IsNull ? null : new UpdateState(
        update["board"].TextOrNull(),
        update["version"].Text(),
        update["phase"].Text(),
        Count(update["attempts"]),
        update["next"].TextOrNull(),
        Count(update["received"]),
        update["rolledBack"] is { IsNull: false } rollback ? new Rollback(rollback["version"].TextOrNull(), rollback["why"].Text()) : null);

    private static string Epoch(Field record) => EightHexDigits(record["epoch"]);

    private static string EightHexDigits(Field field) => field.Text() is { Length: 8 } digits && digits.All(char.IsAsciiHexDigit)
        ? digits.ToLowerInvariant()
        : throw field.Refuse("eight hex digits");

    private static long? Time(Field time) => time.WholeOrNull(EarliestUtcMs, LatestUtcMs);

    private static long Count(Field counter) => counter.WholeOrNull() ?? 0;

    private static StreamHealth Stream(Field stream) => new(Count(stream["next"]), Count(stream["backlog"]), Count(stream["lost"]));

    private static DirectionHealth Direction(Field way) => new(Count(way["n"]), Count(way["meanMmS"]), Count(way["sdMmS"]));

    private static Alert Alert(Field alert) => new(alert["name"].Text(), alert["sensor"].TextOrNull());

    private static BatchEvent Event(Field item)
    {
        Field[] parts = item.Items(least: 3);
        return new BatchEvent((int)parts[0].Whole(0, int.MaxValue), parts[1].Text(), parts[2].Whole(0, 1) == 1);
    }
}
