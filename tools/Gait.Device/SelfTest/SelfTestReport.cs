namespace Gait.Device.SelfTest;

internal enum Verdict
{
    Pass,
    Fail,
    Figure,
    Skipped,
}

internal sealed record Finding(string Step, Verdict Verdict, string Text)
{
    /// <summary>A failure stands out in a long list.</summary>
    public string VerdictText => Verdict == Verdict.Fail ? "FAIL" : Verdict.ToString().ToLowerInvariant();
}

/// <summary>Shows each finding as it comes, and at the end all of them as a Markdown table for a bug report.</summary>
internal sealed class SelfTestReport(TextWriter output)
{
    private readonly List<Finding> _findings = [];

    public IReadOnlyList<Finding> Findings => _findings;

    public bool Passed => Count(Verdict.Fail) == 0 && Count(Verdict.Pass) > 0;

    public void Add(Finding finding)
    {
        _findings.Add(finding);
        output.WriteLine($"{finding.VerdictText,-8}{finding.Step,-12}{finding.Text}");
    }

    public void Ask(string text) => output.WriteLine($"\n>>> {text}\n");

    public void WriteTable(string heading)
    {
        output.WriteLine($"\n{heading}: {Count(Verdict.Pass)} passed, {Count(Verdict.Fail)} failed, {Count(Verdict.Skipped)} skipped.");
        output.WriteLine("\n| step | result | what was found |\n|---|---|---|");
        foreach (Finding finding in _findings)
        {
            output.WriteLine($"| {finding.Step} | {finding.VerdictText} | {finding.Text.Replace("|", "\\|").ReplaceLineEndings(" ")} |");
        }
    }

    private int Count(Verdict verdict) => _findings.Count(finding => finding.Verdict == verdict);
}
