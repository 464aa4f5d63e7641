using System.Globalization;
using System.Text.RegularExpressions;

namespace Gait.Model.Homes;

/// <summary>A standard sensor's address: a house from A to P and a unit from 1 to 16.</summary>
internal readonly partial record struct X10Address(char House, int Unit)
{
    public const string SecurityPrefix = "SEC-";

    /// <summary>Where a sensor lands when its batteries are changed.</summary>
    public static X10Address Factory { get; } = new('A', 1);

    /// <summary>The address on which this sensor reports dusk and dawn.</summary>
    public X10Address Dusk => new(House, (Unit % 16) + 1);

    /// <summary>Whether a repeat of its frames, read two bytes late, can pass for another address.</summary>
    public bool CanGhost => Unit is 1 or 2 or 5 or 6;

    public static X10Address? Parse(string? text) => Standard().Match(text ?? "") is { Success: true } match
        ? new X10Address(char.ToUpperInvariant(match.Value[0]), int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
        : null;

    /// <summary>The usual spelling of a standard or security address, or null if it is neither.</summary>
    public static string? Normalise(string text) => Parse(text)?.ToString()
        ?? (Security().Match(text) is { Success: true } match ? SecurityPrefix + match.Groups[1].Value.ToUpperInvariant() : null);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{House}{Unit}");

    [GeneratedRegex(@"^[A-Pa-p][- ]?0?(1[0-6]|[1-9])\z")]
    private static partial Regex Standard();

    [GeneratedRegex(@"^[Ss][Ee][Cc][- ]?([0-9A-Fa-f]{2})\z")]
    private static partial Regex Security();
}
