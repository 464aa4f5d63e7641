using System.Text.Json;
using Gait.Analysis.Study;
using Gait.Model.Text;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Exports.Study;

/// <summary>The kinds of column. Each name, date and free text passes through the home's disguise here.</summary>
internal static class Columns
{
    private static readonly LocalDateTimePattern ClockTime = LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:ss.fff");

    public static Column<T> HomeName<T>() =>
        new("home", "string", Column.NoUnit, "The home's name, or its pseudonym.", (home, _) => home.Name);

    // A later resident is named after the day of their arrival.
    public static Column<T> Resident<T>(string description, Func<T, string?> name) => new(
        "resident", "string", Column.NoUnit, description,
        (home, record) => name(record) is { } own and not ("slower" or "faster") && home.Disguise.IsOn
            ? home.Disguise.Name("resident", $"{home.Home.Name}/{own}")
            : name(record));

    /// <summary>Text from a fixed set of words, which names nobody.</summary>
    public static Column<T> Word<T>(string name, string description, Func<T, string?> word) =>
        new(name, "string", Column.NoUnit, description, (_, record) => word(record));

    public static Column<T> Reason<T, TReason>(string name, string description, Func<T, TReason?> reason)
        where TReason : struct, Enum
    {
        var words = Enum.GetValues<TReason>().ToDictionary(one => one, one => JsonNamingPolicy.KebabCaseLower.ConvertName(one.ToString()));
        return Word<T>(name, description, record => reason(record) is { } given ? words[given] : null);
    }

    public static Column<T> Private<T>(string name, string description, Func<T, string?> text) =>
        new(name, "string", Column.NoUnit, $"{description} Empty with pseudonyms.", (home, record) => home.Disguise.Private(text(record)));

    public static Column<T> Date<T>(string name, string description, Func<T, LocalDate?> date) => new(
        name, "date", Column.NoUnit, description,
        (home, record) => home.Disguise.Shifted(date(record)) is { } day ? LocalDatePattern.Iso.Format(day) : null);

    // Most alarms are raised just after the home's midnight, so their times in UTC would reveal its zone and its changes of the clocks.
    public static Column<T> Time<T>(string name, string description, Func<T, Instant?> time) => new(
        name, "datetime", Column.NoUnit, $"{description} In UTC, or with pseudonyms on the home's clock.",
        (home, record) => time(record) is not { } moment ? null
            : home.Disguise.IsOn ? ClockTime.Format(home.Disguise.Shifted(moment.InZone(home.Home.Zone).LocalDateTime))
            : Timestamps.Format(moment.ToUnixTimeMilliseconds()));

    public static Column<T> Flag<T>(string name, string description, Func<T, bool?> flag) =>
        new(name, "boolean", Column.NoUnit, description, (_, record) => flag(record));

    public static Column<T> Whole<T>(string name, string unit, string description, Func<T, long?> number) =>
        new(name, "integer", unit, description, (_, record) => number(record));

    public static Column<T> Number<T>(string name, string unit, int places, string description, Func<T, double?> number)
    {
        double scale = Math.Pow(10, places);
        decimal step = new(1, 0, 0, isNegative: false, (byte)places);
        return new(
            name, "number", unit, description, (_, record) => number(record) is { } value ? (long)Math.Round(value * scale) * step : null);
    }

    public static Column<T> Speed<T>(string name, string description, Func<T, double?> speed) =>
        Number(name, "m/s", StudyWalk.SpeedPlaces, description, speed);
}
