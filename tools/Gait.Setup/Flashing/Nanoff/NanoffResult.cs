using System.Text.RegularExpressions;

namespace Gait.Setup.Flashing.Nanoff;

/// <summary>How a run of nanoff ended, with its standard output and standard error.</summary>
internal sealed partial record NanoffResult(int ExitCode, string Output)
{
    /// <summary>nanoff's own code, such as 4005, or 0. Unix keeps only a byte of the exit code, so the text comes first.</summary>
    public int ErrorCode =>
        ErrorLine().Match(Output) is { Success: true } match ? int.Parse(match.Groups[1].Value, null) : ExitCode;

    /// <summary>nanoff exits with 0 when a file could not be written, and only says so.</summary>
    public bool Succeeded => ErrorCode == 0 && !Output.Contains("deploying content file", StringComparison.Ordinal);

    /// <summary>nanoFramework did not answer, as happens while it starts or makes a TLS connection.</summary>
    public bool WasUnanswered => ErrorCode is 2000 or 2001;

    public bool DeletedAFile => Succeeded && DeletedLine().IsMatch(Output);

    [GeneratedRegex(@"Deleting file .*\.\.\.OK")]
    private static partial Regex DeletedLine();

    [GeneratedRegex(@"(?:Error |^)E([0-9]{4})\b", RegexOptions.Multiline)]
    private static partial Regex ErrorLine();
}
