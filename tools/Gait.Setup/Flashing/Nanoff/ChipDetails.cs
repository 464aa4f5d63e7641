using System.Text.RegularExpressions;
using Gait.Setup.Flashing.Boards;

namespace Gait.Setup.Flashing.Nanoff;

/// <summary>What the boot loader says of the hardware. Null stands for what it could not tell.</summary>
internal sealed partial record ChipDetails(string Chip, int? Revision, int? FlashMb, int? PsramMb)
{
    public static ChipDetails? Parse(string output)
    {
        Match chip = ChipLine().Match(output);
        if (!chip.Success)
        {
            return null;
        }

        // An S3 names the PSRAM in its package, so for that chip "undetermined" means that it has none.
        string name = chip.Groups[1].Value;
        int? psramMb = Number(PsramLine(), output) ?? (name == "ESP32-S3" ? 0 : null);
        return new ChipDetails(name, Number(RevisionText(), output), Number(FlashLine(), output), psramMb);
    }

    /// <summary>nanoff writes any target that it is given to any chip, so this is the only check.</summary>
    public bool Fits(BoardProfile board) =>
        Chip == board.Chip && !(Revision < board.MinRevision) && !(FlashMb < board.FlashMb) && !(PsramMb < board.PsramMb);

    public override string ToString() =>
        Chip + (Revision is null ? "" : $", revision {Revision}") + (FlashMb is null ? "" : $", {FlashMb} MB of flash")
        + (PsramMb is null ? "" : $", {PsramMb} MB of PSRAM");

    private static int? Number(Regex pattern, string output) =>
        pattern.Match(output) is { Success: true } match ? int.Parse(match.Groups[1].Value, null) : null;

    [GeneratedRegex(@"^Connected to:\s+(\S+)", RegexOptions.Multiline)]
    private static partial Regex ChipLine();

    [GeneratedRegex(@"revision v([0-9]{1,3})")]
    private static partial Regex RevisionText();

    [GeneratedRegex(@"^Flash size ([0-9]{1,4})MB", RegexOptions.Multiline)]
    private static partial Regex FlashLine();

    [GeneratedRegex(@"^PSRAM: ([0-9]{1,4})MB", RegexOptions.Multiline)]
    private static partial Regex PsramLine();
}
