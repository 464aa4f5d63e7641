using System.Text.RegularExpressions;
using NodaTime;

namespace Gait.Data.Reading;

/// <summary>What people call the columns of every kind of table, as keys, with the surest name first.</summary>
internal static partial class ColumnNames
{
    /// <summary>Names of the time, by rank. Two columns of one rank are a question for the user.</summary>
    public static readonly string[][] TimeRanks =
    [
        ["datetimeoftest", "testtime", "testdatetime"],
        [
            "time", "datetime", "timestamp", "start", "starttime", "startdatetime", "begin", "localtime", "timeofday",
            .. from whose in new[] { "event", "device", "sensor", "source" } from what in new[] { "time", "timestamp" } select whose + what,
        ],
        ["lastchanged"],
        ["lastupdated", "startdate", "date", "timems", "timestampms", "unixtime", "epoch", "epochtime", "ts", "t"],
    ];

    public static readonly string[] Time = [.. TimeRanks.SelectMany(rank => rank)];

    public static readonly string[] Date = ["date", "startdate", "day", "testdate", "dateoftest"];

    public static readonly string[] Zone = ["timezone", "tz", "utcoffset", "gmtoffset", "tzoffset", "timezoneoffset"];

    public static readonly string[] End = ["end", "endtime", "enddatetime", "stop", "stoptime"];

    public static readonly string[] Sensor = ["sensor", "sensorid", "sensorname", "entityid", "entity"];

    /// <summary>Names of a sensor's column that are also used for other things.</summary>
    public static readonly string[] MaybeSensor =
        ["device", "deviceid", "devicename", "address", "id", "name", "locationname", "location", "room"];

    public static readonly string[] State =
        ["state", "sensorstate", "status", "sensorstatus", "value", "val", "reading", "message", "command", "event"];

    public static readonly string[] NewState =
    [
        .. from when in new[] { "new", "to", "current", "after", "next" }
           from what in new[] { "state", "status", "value", "val" }
           from key in new[] { when + what, what + when }
           select key,
        "new", "to", "after",
    ];

    /// <summary>Columns that say what a device's row is about, such as motion, tamper or battery.</summary>
    public static readonly string[] Attribute = ["attribute", "capability", "property", "field", "key", "metric", "datapoint"];

    public static readonly string[] Room = ["room", "place", "area", "location", "locationname"];

    public static readonly string[] Tag = ["tag", "tagid", "wearer", "resident", "name"];

    /// <summary>Columns that tell apart the homes, or the people, of a study.</summary>
    public static readonly string[] Home =
    [
        .. from what in new[] { "home", "house", "household", "apartment", "flat", "site", "patient", "participant", "subject", "person", "user" }
           from suffix in new[] { "", "id", "name", "no", "number" }
           select what + suffix,
        "pid",
    ];

    public static readonly string[] Seconds = ["seconds", "durations", "stopwatchs", "durationsec", "times", "timesec"];

    public static readonly string[] Distance = ["distancem"];

    /// <summary>Each name of a speed's column with the unit that it gives, or null.</summary>
    public static readonly (string Key, SpeedUnit? Unit)[] Speed =
    [
        .. from spelling in SpeedUnit.Spellings.Append("")
           from what in new[] { "speed", "velocity", "gaitspeed", "gaitvelocity", "walkingspeed", "walkspeed" }
           select (what + KeyOf(spelling), SpeedUnit.Named(spelling)),
    ];

    public static readonly string[] Unit = ["unit", "units", "speedunit", "speedunits"];

    private static readonly HashSet<string> Known =
    [
        .. Time, .. Date, .. End, .. Sensor, .. MaybeSensor, .. State, .. NewState, .. Room, .. Tag, .. Home, .. Seconds, .. Distance,
        .. Speed.Select(speed => speed.Key),
    ];

    /// <summary>Case, spaces and punctuation do not count, so "Speed (m/s)" is speed_m_s.</summary>
    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The key of a column such as "Time (UTC)", without the zone.</summary>
    public static string WithoutUtc(string key) => UtcInKey().Replace(key, "");

    /// <summary>The zone that a name such as "time_utc" or "Date Time, GMT-05:00" gives, or null.</summary>
    public static DateTimeZone? ZoneIn(string name)
    {
        if (UtcInName().Match(name) is not { Success: true } zone)
        {
            return null;
        }

        int Number(string group) => int.TryParse(zone.Groups[group].ValueSpan, out int number) ? number : 0;
        int seconds = ((Number("hours") * 60) + Number("minutes")) * 60;
        return DateTimeZone.ForOffset(Offset.FromSeconds(zone.Groups["sign"].Value == "+" ? seconds : -seconds));
    }

    public static bool IsOldState(string key) => OldState().IsMatch(key);

    public static bool IsStation(string key) => key.StartsWith("rssi", StringComparison.Ordinal);

    public static bool IsSpeed(string name) => KeyOf(name) is var key && Array.Exists(Speed, speed => speed.Key == key);

    public static bool IsKnown(string name) => KeyOf(name) is var key && (Known.Contains(WithoutUtc(key)) || IsStation(key));

    [GeneratedRegex("^(?:old|prev|prior|former|from|before|last(?=state|status|val))|(?:old|prev|previous|from|before)$")]
    private static partial Regex OldState();

    [GeneratedRegex("(?:utc|gmt)[0-9]*")]
    private static partial Regex UtcInKey();

    // The letters must begin a word, since "outcome" has them too.
    [GeneratedRegex(
        "(?:(?i:(?:(?<![a-z])|(?<=time|date|stamp|start|end))(?:utc|gmt))|(?<=[a-z])(?:UTC|Utc|GMT|Gmt))"
        + "(?: *(?<sign>[-+\u2212]) *(?<hours>1[0-4]|0?[0-9])(?::?(?<minutes>[0-5][0-9]))?(?![0-9]))?")]
    private static partial Regex UtcInName();
}
