namespace Gait.Data.Reading;

/// <summary>A unit in which a table gives speeds.</summary>
/// <param name="MmS">One of it, in mm/s. In decimal, 1.005 m/s is 1005 mm/s and not a hair less.</param>
/// <param name="Names">Its spellings, the usual one first.</param>
internal sealed record SpeedUnit(decimal MmS, params string[] Names)
{
    public static readonly SpeedUnit Metres = new(1000, "m/s", "m/sec", "mps");
    public static readonly SpeedUnit Centimetres = new(10, "cm/s", "cm/sec");

    public static readonly SpeedUnit[] All =
    [
        Metres, Centimetres, new(1, "mm/s"), new(1e6m / 3600, "km/h", "km/hr", "kph"), new(1000m / 60, "m/min"),
        new(304.8m, "ft/s", "ft/sec"), new(447.04m, "mph", "mi/hr"),
    ];

    public static IEnumerable<string> Spellings => All.SelectMany(unit => unit.Names);

    /// <summary>The unit that a text such as "(km/h)" names, or null.</summary>
    public static SpeedUnit? Named(string text) =>
        Array.Find(All, unit => unit.Names.Contains(text.Trim('(', ')', '[', ']'), StringComparer.OrdinalIgnoreCase));
}
