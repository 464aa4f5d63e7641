using System.Security.Cryptography;
using System.Text;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Model.Time;
using Hl7.Fhir.Model;
using NodaTime.Text;

namespace Gait.Data.Exporting;

/// <summary>One home's records as FHIR R4 Observations. The same record always gets the same id.</summary>
internal sealed class FhirObservations(Home home, long nowMs)
{
    private const string Loinc = "http://loinc.org";
    private const string Snomed = "http://snomed.info/sct";
    private const string Categories = "http://terminology.hl7.org/CodeSystem/observation-category";
    private const string HomeNames = "urn:gaitgateway:home";
    private const string ResidentNames = "urn:gaitgateway:resident";
    private const string WalkKeys = "urn:gaitgateway:walk";
    private const string NotCalibrated = "The sensor line was not calibrated, so the speed may be off by a constant factor.";

    private static readonly (WalkFlag Flag, string Note)[] FlagNotes =
    [
        (WalkFlag.Unsteady, "Unsteady: a stop or a change of pace."),
        (WalkFlag.Repaired, "Times were repaired after a radio collision."),
        (WalkFlag.TimingUncertain, "The timing is uncertain."),
        (WalkFlag.MayBeChance, "Sensors that fire by themselves could have made this walk."),
        (WalkFlag.StopLeftOut, "The speed leaves out a short stop that most walks make at one place."),
        (WalkFlag.ClockNotSynced, "The clock was not synced; the speed is not affected."),
        (WalkFlag.DatedAhead, "The time is wrong: it lay in the future when the walk arrived."),
        (WalkFlag.NotCalibrated, NotCalibrated),
    ];

    private readonly LocalCalendar _calendar = new(home.Zone);
    private readonly Dictionary<(string Sensor, bool Active), string[]> _firingParts = [];

    public Observation Of(Walk walk)
    {
        var code = new CodeableConcept(Snomed, "724237005", "Gait speed", "Walking speed");
        Observation observation = Start($"walk/{walk.Epoch}/{walk.Seq}", code);
        observation.Identifier = [new Identifier(WalkKeys, $"{home.Name}/{walk.Seq}/{walk.KeyTag}")];
        observation.Effective = walk.UtcMs is { } utcMs ? new FhirDateTime(Timestamps.Format(utcMs)) : null;
        observation.Value = Speed(walk.SpeedMmS * 0.001m);
        observation.Note = [.. FlagNotes.Where(note => walk.Flags.HasFlag(note.Flag)).Select(note => Note(note.Note))];
        if (!walk.IsTrusted())
        {
            observation.Status = ObservationStatus.Preliminary;
        }

        return observation;
    }

    /// <summary>A home has millions. The library serialises one for each sensor and state, and the rest differ only in id and time.</summary>
    public FhirEntry EntryOf(Firing firing)
    {
        string record = $"firing/{firing.UtcMs}/{firing.Active}/{firing.Sensor}";
        string time = Timestamps.Format(firing.UtcMs);
        if (!_firingParts.TryGetValue((firing.Sensor, firing.Active), out string[]? parts))
        {
            Observation observation = Start(record, new CodeableConcept { Text = "Motion sensed or contact open" });
            observation.Effective = new FhirDateTime(time);
            observation.Value = new FhirBoolean(firing.Active);
            observation.Device = new ResourceReference { Display = firing.Sensor };
            _firingParts[(firing.Sensor, firing.Active)] = parts =
                FhirEntry.Of(observation).Json.Split([IdOf(record), time], 3, StringSplitOptions.None);
        }

        string id = IdOf(record);
        return new FhirEntry(id, string.Concat(parts[0], id, parts[1], time, parts[2]));
    }

    public Observation Of(DayMean day)
    {
        var code = new CodeableConcept(Loinc, "41957-2", "Walking speed 24 hour mean Calculated", "Mean walking speed at home");
        string whose = day.Resident is null ? "" : $"/{day.Resident}";
        Observation observation = Start($"day/{LocalDatePattern.Iso.Format(day.Date)}{whose}", code);
        if (day.Resident is not null)
        {
            observation.Subject = new ResourceReference { Identifier = new Identifier(ResidentNames, home.Name + whose) };
        }

        TimeRange hours = _calendar.RangeOf(day.Date);

        // A Period includes its end.
        observation.Effective = new Hl7.Fhir.Model.Period { Start = Local(hours.FromUtcMs), End = Local(hours.UntilUtcMs - 1000) };
        observation.Status = hours.UntilUtcMs > nowMs ? ObservationStatus.Preliminary : ObservationStatus.Final;
        observation.Value = Speed(day.MeanMS);
        observation.Note = day.Calibrated ? [] : [Note(NotCalibrated)];
        observation.Component.Add(new() { Code = new CodeableConcept { Text = "Walks" }, Value = new Integer(day.Walks) });
        if (day.SdMS is { } sd)
        {
            observation.Component.Add(new() { Code = new CodeableConcept { Text = "Standard deviation" }, Value = Speed(sd) });
        }

        return observation;
    }

    private static Quantity Speed(decimal metresPerSecond) => new(metresPerSecond, "m/s");

    private static Annotation Note(string text) => new() { Text = text };

    // RFC 9562, version 8: a UUID made from a name's SHA-256.
    private static string UuidOf(string name)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(name));
        hash[6] = (byte)((hash[6] & 0x0F) | 0x80);
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return new Guid(hash.AsSpan(0, 16), bigEndian: true).ToString();
    }

    private string IdOf(string record) => UuidOf($"{HomeNames}/{home.Name}/{record}");

    private Observation Start(string record, CodeableConcept code) => new()
    {
        Id = IdOf(record),
        Status = ObservationStatus.Final,
        Category = [new CodeableConcept(Categories, "activity", "Activity", null)],
        Code = code,
        Subject = new ResourceReference { Identifier = new Identifier(HomeNames, home.Name) },
    };

    private string Local(long utcMs) =>
        OffsetDateTimePattern.Rfc3339.Format(NodaTime.Instant.FromUnixTimeMilliseconds(utcMs).InZone(home.Zone).ToOffsetDateTime());
}
