using System.Text.RegularExpressions;
using GatewayFirmware.SelfTest;

namespace Gait.Device.SelfTest;

/// <summary>
/// Follows what the board prints, resets it on its cue, and judges what it cannot: a step that crashes, freezes or never reports.
/// After a restart the board goes on with the next step.
/// </summary>
internal sealed partial class SelfTestListener(IBoardConsole console, SelfTestReport report, TimeProvider time)
{
    /// <summary>More restarts than this with no step between them mean a board that cannot run, as on a weak supply.</summary>
    private const int MostBootsInARow = 5;

    /// <summary>The gateway holds its heartbeat back for up to 100 s, so a watchdog must wait longer than this.</summary>
    private static readonly TimeSpan ShortestWatchdog = TimeSpan.FromSeconds(105);

    private static readonly TimeSpan LongestBoot = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(5);

    /// <summary>Lets the board get well into its appends.</summary>
    private static readonly TimeSpan BeforeReset = TimeSpan.FromSeconds(1);

    /// <summary>The step that has begun since the last boot, and that a boot would cut short.</summary>
    private string? _running;

    private long? _frozenAt;
    private int _bootsInARow;
    private string _lastOtherLine = "";

    public async Task RunAsync(IReadOnlyList<string> steps, CancellationToken cancel)
    {
        TimeSpan limit = LongestBoot;
        while (_bootsInARow <= MostBootsInARow)
        {
            (string Word, string Step, string Text)? said = await NextAsync(limit, cancel);
            if (said is null && _running is not null)
            {
                Fail($"The board was silent for {limit.TotalMinutes} minutes{(_frozenAt is null ? "" : ", and no watchdog reset it")}.");
                await console.ResetAsync(cancel);
            }
            else if (said is not { Word: not Word.End } line)
            {
                break;
            }
            else
            {
                await TakeAsync(line.Word, line.Step, line.Text, cancel);
                _bootsInARow = line.Word == Word.Boot ? _bootsInARow + 1 : 0;
                limit = LongestSilence;
            }
        }

        foreach (string step in steps.Except(report.Findings.Select(finding => finding.Step)).ToList())
        {
            report.Add(new Finding(step, Verdict.Fail, $"It gave no result.{Explanation()}"));
        }
    }

    [GeneratedRegex(Word.Prefix + @" (\S+) (\S+) ?(.*)")]
    private static partial Regex OwnLine();

    /// <summary>The firmware prints too, and a reset leaves noise in front of a line.</summary>
    private async Task<(string, string, string)?> NextAsync(TimeSpan limit, CancellationToken cancel)
    {
        long start = time.GetTimestamp();
        while (time.GetElapsedTime(start) < limit && await console.ReadLineAsync(limit - time.GetElapsedTime(start), cancel) is { } line)
        {
            if (OwnLine().Match(line) is { Success: true } match)
            {
                return (match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value);
            }

            string printable = string.Concat(line.Where(c => c is >= ' ' and <= '~')).Trim();
            _lastOtherLine = printable.Length > 0 ? printable : _lastOtherLine;
        }

        return null;
    }

    private async Task TakeAsync(string word, string step, string text, CancellationToken cancel)
    {
        switch (word)
        {
            case Word.Begin:
                (_running, _frozenAt, _lastOtherLine) = (step, null, "");
                break;
            case Word.Pass or Word.Fail or Word.Figure:
                report.Add(new Finding(step, Enum.Parse<Verdict>(word, ignoreCase: true), text));
                break;
            case Word.Ask:
                report.Ask(text);
                break;
            case Word.Frozen:
                _frozenAt = time.GetTimestamp();
                break;
            case Word.Reset:
                await Task.Delay(BeforeReset, time, cancel);
                await console.ResetAsync(cancel);
                break;
            case Word.Boot when _frozenAt is { } frozenAt:
                TimeSpan interval = time.GetElapsedTime(frozenAt);
                string found = $"The reset came after {interval.TotalSeconds:F0} s, and must take over {ShortestWatchdog.TotalSeconds} s.";
                report.Add(new Finding(Step.Watchdog, interval > ShortestWatchdog ? Verdict.Pass : Verdict.Fail, found));
                report.Ask("Take the watchdog's jumper off now.");
                (_running, _frozenAt) = (null, null);
                break;
            case Word.Boot when _running is not (null or Step.Resets or Step.Power):
                Fail("The board restarted in this step.");
                break;
        }
    }

    private void Fail(string text)
    {
        report.Add(new Finding(_running!, Verdict.Fail, text));
        (_running, _frozenAt) = (null, null);
    }

    private string Explanation() =>
        _bootsInARow > MostBootsInARow ? " The board keeps restarting. Check its power supply."
        : _lastOtherLine.Length > 0 ? $" The board last printed: {_lastOtherLine}"
        : "";
}
