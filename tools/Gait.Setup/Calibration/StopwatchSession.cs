using System.Globalization;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Text;

namespace Gait.Setup.Calibration;

/// <summary>
/// Asks for a stopwatch time after each walk that the gateway reports, and writes it down at once as a reference file.
/// </summary>
/// <param name="file">The reference file to write.</param>
/// <param name="distanceM">The timed distance.</param>
/// <param name="ask">Puts a question; the answer is null when input has ended.</param>
/// <param name="say">Speaks to the installer.</param>
internal sealed class StopwatchSession(string file, double distanceM, Func<string, Task<string?>> ask, Action<string> say)
{
    public const int WalksEachWay = 15;

    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(5);

    private readonly List<Walk> _timed = [];

    /// <summary>Returns the walks that were timed.</summary>
    public async Task<List<Walk>> RunAsync(GatewayClient gateway, CancellationToken cancel)
    {
        Health health = await gateway.FreshHealthAsync(_ => { }, GatewayRequests.ReplyTimeLimit, cancel);
        if (health.UtcMs is null)
        {
            throw new JobFailedException("The gateway's clock is not set, so its walks have no times. Run `gait check`.");
        }

        say($"Time {WalksEachWay} walks each way over the {distanceM} m, some slow and some brisk. The times go to {file}.");
        long nextSeq = health.Walks.Next;
        while (Math.Min(Count(1), Count(-1)) < WalksEachWay)
        {
            Walk? walk = await gateway.WatchFor(Idle, cancel)
                .Where(message => message.Name == Topics.Walk)
                .Select(message => message.Read(Payloads.Walk))
                .FirstOrDefaultAsync(walk => walk.Seq >= nextSeq && walk.UtcMs is not null, cancel);
            if (walk is null || !await TimeAsync(walk))
            {
                break;
            }

            nextSeq = walk.Seq + 1;
        }

        return _timed.Count > 0 ? _timed : throw new JobFailedException("No walk was timed.");
    }

    private int Count(int direction) => _timed.Count(walk => walk.Direction == direction);

    /// <summary>Returns whether to go on.</summary>
    private async Task<bool> TimeAsync(Walk walk)
    {
        // The line's own speed is not shown, so that it cannot sway the timing.
        string question = $"{(walk.Direction > 0 ? "Forward" : "Return")} walk {Count(walk.Direction) + 1} of {WalksEachWay}: "
            + "stopwatch seconds (Enter skips it, q ends)";
        while (await ask(question) is { } answer and not ("q" or "Q"))
        {
            if (answer == "")
            {
                return true;
            }

            if (Numbers.TryParse(answer, out double seconds)
                && distanceM / seconds * 1000 is >= ReferenceFile.SlowestMmS and <= ReferenceFile.FastestMmS)
            {
                string header = File.Exists(file) ? "" : "time,seconds,distance_m\n";
                string row = string.Create(
                    CultureInfo.InvariantCulture, $"{Timestamps.Format(walk.UtcMs!.Value)},{seconds},{distanceM}\n");
                await File.AppendAllTextAsync(file, header + row);
                _timed.Add(walk);
                return true;
            }

            say($"{Excerpt.Of(answer)} is not the seconds that a walk of {distanceM} m takes.");
        }

        return false;
    }
}
