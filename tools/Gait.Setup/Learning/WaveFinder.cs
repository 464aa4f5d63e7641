using Gait.Gateway.Replaying;

namespace Gait.Setup.Learning;

/// <summary>
/// Tells a sensor that is being waved at from those passed on the way and from the neighbours': it fires four times in a
/// row, as fast as its dead time allows, and was quiet before its turn began.
/// </summary>
internal sealed class WaveFinder(IEnumerable<string> taken)
{
    private const int FiringsInARow = 4;
    private const int ExpectedInARow = 3;

    // The longest dead time is 10 s.
    private const long LongestGapMs = 12_000;

    // A collision can swallow a whole burst, so a run may skip one beat.
    private const long SkippedBeatMs = 21_000;

    private readonly HashSet<string> _taken = [.. taken];
    private readonly Dictionary<string, Run> _runs = [];
    private int _turn;

    /// <summary>Begins the next sensor's turn. What is firing already is somebody else's doing.</summary>
    public void NextTurn() => _turn++;

    /// <summary>Takes note of a burst that came before the turn.</summary>
    public void Overhear(HeardBurst burst) => Extend(burst);

    /// <param name="burst">The next burst.</param>
    /// <param name="expected">An address that counts sooner, and even if it was firing before the turn began.</param>
    public Wave? Hear(HeardBurst burst, string? expected)
    {
        bool singledOut = Extend(burst) is { } run
            && (burst.Address == expected ? run.InTurn >= ExpectedInARow : run.InTurn >= FiringsInARow && run.FirstTurn == _turn);
        return singledOut && _taken.Add(burst.Address) ? new Wave(burst.Address, IsContact: burst.State != "on") : null;
    }

    private Run? Extend(HeardBurst burst)
    {
        if (burst.State == "off")
        {
            return null;
        }

        bool known = _runs.TryGetValue(burst.Address, out Run run);
        bool skipped = burst.AtMs - run.LastMs > LongestGapMs;
        bool maySkip = run is { Skipped: false, InTurn: >= 2 } && run.FirstTurn == _turn && burst.AtMs - run.LastMs <= SkippedBeatMs;
        return _runs[burst.Address] = known && (!skipped || maySkip)
            ? new Run(burst.AtMs, run.FirstTurn, _turn, run.LastTurn == _turn ? run.InTurn + 1 : 1, run.Skipped || skipped)
            : new Run(burst.AtMs, _turn, _turn, 1, Skipped: false);
    }

    private readonly record struct Run(long LastMs, int FirstTurn, int LastTurn, int InTurn, bool Skipped);
}

/// <summary>A sensor that someone has just singled out: by waving at it, or by working its door.</summary>
internal sealed record Wave(string Address, bool IsContact);
