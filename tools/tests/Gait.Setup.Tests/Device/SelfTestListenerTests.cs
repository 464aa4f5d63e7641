using Gait.Device;
using Gait.Device.SelfTest;

namespace Gait.Setup.Tests.Device;

[TestClass]
internal sealed class SelfTestListenerTests
{
    private const string Boot = "selftest boot - |";
    private const string Files = "selftest begin files |selftest pass files Fine.|";
    private const string Tls = "selftest begin tls |selftest pass tls Fine.|";
    private const string End = "selftest end tls ";

    [TestMethod]
    [DataRow(Boot + Files + Tls + End, "files Pass, tls Pass", true, 0)]
    [DataRow("ets Jul 29|\0\u00ff?" + Boot + "Ready.|" + Files + Tls + End, "files Pass, tls Pass", true, 0)]
    [DataRow(Boot + Files + "selftest begin tls |selftest figure tls 9 ms|" + End, "files Pass, tls Figure", true, 0)]
    [DataRow(Boot + Files + "selftest begin tls |selftest fail tls No.|" + End, "files Pass, tls Fail", false, 0)]
    [DataRow(Boot + Files + End, "files Pass, tls Fail", false, 0)]
    [DataRow(Boot + "selftest begin files |" + Boot + Tls + End, "files Fail, tls Pass", false, 0)]
    [DataRow(Boot + Files + Boot + Tls + End, "files Pass, files Fail, tls Pass", false, 0)]
    [DataRow(Boot + "selftest begin files |301|" + Boot + Tls + End, "files Fail, tls Pass", false, 1)]
    [DataRow(Boot + "selftest begin files |", "files Fail, tls Fail", false, 1)]
    [DataRow("", "files Fail, tls Fail", false, 0)]
    public async Task EveryStepMustReportWithoutACrashOrAFreeze(string script, string verdicts, bool passed, int resets)
    {
        var board = new ScriptedBoard(script);

        SelfTestReport report = await board.RunAsync("files", "tls");

        Assert.AreEqual(verdicts, string.Join(", ", report.Findings.Select(finding => $"{finding.Step} {finding.Verdict}")));
        Assert.AreEqual((passed, resets), (report.Passed, board.Resets));
    }

    [TestMethod]
    public async Task TheBoardIsResetOnEachCueAndThatIsNoCrash()
    {
        const string Cut = "selftest begin resets |selftest reset resets |" + Boot;
        var board = new ScriptedBoard(Boot + Cut + Cut + "selftest begin resets |selftest pass resets Whole.|" + End);

        SelfTestReport report = await board.RunAsync("resets", "resets", "resets");

        Assert.AreEqual(new Finding("resets", Verdict.Pass, "Whole."), report.Findings.Single());
        Assert.AreEqual(2, board.Resets);
    }

    [TestMethod]
    [DataRow(100, Verdict.Fail, "after 100 s")]
    [DataRow(120, Verdict.Pass, "after 120 s")]
    [DataRow(301, Verdict.Fail, "no watchdog reset it")]
    public async Task AWatchdogMustBiteButNotTooSoon(int seconds, Verdict verdict, string text)
    {
        var board = new ScriptedBoard($"{Boot}selftest begin watchdog |30|selftest frozen watchdog |{seconds}|{Boot}{End}");

        Finding finding = (await board.RunAsync("watchdog")).Findings.Single();

        Assert.AreEqual(verdict, finding.Verdict);
        Assert.Contains(text, finding.Text);
    }

    [TestMethod]
    [DataRow("Ready.|Invalid native checksum: System.Net|", "Invalid native checksum: System.Net")]
    [DataRow(Boot + Boot + Boot + Boot + Boot + Boot + Files, "keeps restarting")]
    public async Task AProgramThatNeverRunsIsExplained(string script, string text) =>
        Assert.Contains(text, (await new ScriptedBoard(script).RunAsync("files")).Findings.Single().Text);

    [TestMethod]
    public async Task ChatterFromTheFirmwareDoesNotHideAFreeze()
    {
        var board = new ScriptedBoard(Boot + "selftest begin files |200|wifi: lost|200|wifi: lost|" + Boot + End);

        Assert.Contains("silent for 5 minutes", (await board.RunAsync("files")).Findings.Single().Text);
    }

    [TestMethod]
    public void ATableCellHoldsAnyText()
    {
        using var output = new StringWriter();
        var report = new SelfTestReport(output);
        report.Add(new Finding("stored", Verdict.Fail, "a|b\nc"));

        report.WriteTable("Run");

        Assert.Contains("Run: 0 passed, 1 failed, 0 skipped.", output.ToString());
        Assert.Contains(@"| stored | FAIL | a\|b c |", output.ToString());
    }

    /// <summary>Prints the lines between the bars. A number in place of a line is that many seconds of silence.</summary>
    private sealed class ScriptedBoard(string script) : IBoardConsole
    {
        private readonly Queue<string> _lines = new(script.Split('|'));
        private readonly HurriedTime _time = new();

        public int Resets { get; private set; }

        public async Task<SelfTestReport> RunAsync(params string[] steps)
        {
            var report = new SelfTestReport(TextWriter.Null);
            await new SelfTestListener(this, report, _time).RunAsync(steps, CancellationToken.None);
            return report;
        }

        public Task<string?> ReadLineAsync(TimeSpan limit, CancellationToken cancel)
        {
            if (_lines.TryDequeue(out string? line) && int.TryParse(line, out int seconds))
            {
                _time.Elapsed += TimeSpan.FromSeconds(seconds);
                line = seconds > limit.TotalSeconds ? null : "";
            }

            return Task.FromResult(line);
        }

        public Task ResetAsync(CancellationToken cancel) => Task.FromResult(Resets++);
    }
}
