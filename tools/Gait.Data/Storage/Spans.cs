namespace Gait.Data.Storage;

internal static class Spans
{
    /// <summary>A length of time in its largest fitting unit, without its sign.</summary>
    public static string Describe(long ms) => (Math.Abs(ms) / 60_000.0) switch
    {
        < 120 and var minutes => $"{minutes:0} min",
        < 48 * 60 and var minutes => $"{minutes / 60:0} h",
        < 730 * 1440 and var minutes => $"{minutes / 1440:0} days",
        var minutes => $"{minutes / 1440 / 365.25:0} years",
    };
}
