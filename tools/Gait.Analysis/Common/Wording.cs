using System.Globalization;
using System.Text.Json;
using Gait.Model.Diaries;
using NodaTime;

namespace Gait.Analysis.Common;

/// <summary>Figures as people read them, the same in tables, messages and the report.</summary>
internal static class Wording
{
    /// <summary>Stands for a figure that cannot be had.</summary>
    public const string Missing = "-";

    /// <summary>"1 day", "1,200 days".</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double? value, int decimals = 0)
    {
        // Adding zero turns -0 into 0.
        return value is { } number && double.IsFinite(number)
            ? (Math.Round(number, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture)
            : Missing;
    }

    /// <summary>A speed in m/s, written in cm/s without the unit.</summary>
    public static string CmS(double? speed, int decimals = 1) => Number(speed * 100, decimals);

    /// <summary>"-12.1 to -7.9", in cm/s without the unit.</summary>
    public static string CmS(SpeedInterval interval, int decimals = 1) =>
        $"{CmS(interval.Low, decimals)} to {CmS(interval.High, decimals)}";

    /// <summary>An enum's member as the JSON spells it.</summary>
    public static string Word(Enum? value) => value is null ? Missing : JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>"2026-03-02".</summary>
    public static string Iso(LocalDate date) => date.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>"2 March 2026".</summary>
    public static string InWords(LocalDate date) => date.ToString("d MMMM uuuu", CultureInfo.InvariantCulture);

    /// <summary>"2 March 2026", or "2 March 2026 to 9 March 2026". Without an end it is "since 2 March 2026".</summary>
    public static string InWords(LocalDate from, LocalDate? to) =>
        to is not { } last ? $"since {InWords(from)}" : last == from ? InWords(from) : $"{InWords(from)} to {InWords(last)}";

    /// <summary>"fall, 2 March 2026": a diary entry without its note.</summary>
    public static string Brief(DiaryEntry entry) => $"{entry.Kind.Label.ToLowerInvariant()}, {InWords(entry.From, entry.To)}";

    /// <summary>"30 May 2026, 07:10 UTC".</summary>
    public static string InWords(long utcMs) =>
        Instant.FromUnixTimeMilliseconds(utcMs).ToString("d MMMM uuuu, HH:mm 'UTC'", CultureInfo.InvariantCulture);

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count <= 1 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
