namespace Gait.Setup.Flashing.Boards;

/// <summary>
/// The GPIOs that no profile may use, by chip. They come from the GPIO summaries of Espressif's ESP-IDF. The firmware itself guards
/// only the flash's pins, and a program that opens one of the PSRAM's crashes at every start.
/// </summary>
internal static class ForbiddenPins
{
    private const string Absent = "the chip does not have";
    private const string Flash = "is wired to the flash";
    private const string Psram = "is wired to the PSRAM";
    private const string Console = "is the serial console, through which the board is flashed";
    private const string Usb = "is wired to USB";
    private const string Strap = "decides at each reset how the chip starts";
    private const string InputOnly = "is only an input, and has no pull resistor";

    public static bool HasTableFor(BoardProfile board) => TableOf(board) is not null;

    /// <summary>Why that GPIO cannot be used, in words that follow "which", or null if it can.</summary>
    /// <param name="board">The profile.</param>
    /// <param name="gpio">The GPIO's number.</param>
    /// <param name="job">Its key in the profile's pins, or null for a sensor.</param>
    public static string? Why(BoardProfile board, int gpio, string? job = null) => TableOf(board) is not var (highest, rules) ? null
        : gpio > highest ? Absent
        : rules.FirstOrDefault(rule => rule.Gpios.Contains(gpio) && (job is null || job != rule.AllowedJob))?.Why;

    private static (int HighestGpio, Rule[] Rules)? TableOf(BoardProfile board) => board.Chip switch
    {
        "ESP32" => (39,
        [
            new(Absent, [20, 24, .. Range(28, 31)]),
            new(Flash, Range(6, 11)),
            new(Psram, board.HasPsram ? [16, 17] : []),
            new(Console, [1, 3]),
            new(Strap, [0, 5, 12, 15]),

            // Many boards have their own LED here. It holds the pin low, as flashing needs.
            new(Strap, [2], AllowedJob: "led"),
            new(InputOnly, Range(34, 39), AllowedJob: "rx"),
        ]),
        "ESP32-S2" => (46,
            [new(Absent, Range(22, 25)), new(Flash, Range(26, 32)), new(Console, [43, 44]), new(Usb, [19, 20]), new(Strap, [0, 45, 46])]),
        "ESP32-S3" => (48,
        [
            new(Absent, Range(22, 25)),
            new(Flash, Range(26, 32)),
            new(Psram, board.Target.Contains("OCTAL", StringComparison.Ordinal) || board.PsramMb >= 8 ? Range(33, 37) : []),
            new(Console, [43, 44]),
            new(Usb, [19, 20]),
            new(Strap, [0, 3, 45, 46]),
        ]),
        "ESP32-C3" => (21, [new(Flash, Range(12, 17)), new(Console, [20, 21]), new(Usb, [18, 19]), new(Strap, [2, 8, 9])]),
        "ESP32-C6" => (30, [new(Flash, Range(24, 30)), new(Console, [16, 17]), new(Usb, [12, 13]), new(Strap, [4, 5, 8, 9, 15])]),
        _ => null,
    };

    private static int[] Range(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    private sealed record Rule(string Why, int[] Gpios, string? AllowedJob = null);
}
