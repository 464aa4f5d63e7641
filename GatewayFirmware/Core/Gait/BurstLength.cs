namespace GatewayFirmware.Gait;

/// <summary>
/// Checks the number of copies against the line's own ON bursts. Those follow one another too closely to count as undisturbed,
/// so the radio learns the number from OFF bursts, which need not be as long. But collisions cut a middle sensor's burst
/// at both ends and an outer one's at one, so a pass of equal bursts shows their true length.
/// </summary>
internal sealed class BurstLength
{
    /// <summary>Passes of equal, shorter bursts that show the longest to have been a freak.</summary>
    private const int PassesToShorten = 4;

    private int _longest;
    private int _shorterPasses;
    private int _wholePasses;

    /// <summary>The copies in a burst of the line, or 0 before the first pass by radio.</summary>
    public int Copies;

    /// <summary>No ON burst bears out the number of copies that the last pass was given.</summary>
    public bool IsAssumed => Copies != _longest;

    /// <summary>Learns from a pass, and corrects its <see cref="LineFiring.Sent"/>.</summary>
    public void Check(Pass pass)
    {
        int longest = 0;
        int sent = 0;
        bool alike = true;
        for (int i = 0; i < pass.Count; i++)
        {
            longest = Integers.Max(longest, pass.Firings[i].Span);
            sent = Integers.Max(sent, pass.Firings[i].Sent);
            alike &= pass.Firings[i].Span == pass.Firings[0].Span;
        }

        // A sensor that was not heard may have cut its neighbours equally.
        bool whole = alike && pass.RankOf(pass.Count - 1) - pass.RankOf(0) < pass.Count;
        _shorterPasses = longest >= _longest ? 0 : _shorterPasses + (whole ? 1 : 0);
        if (longest > _longest || _shorterPasses > PassesToShorten)
        {
            _longest = longest;
            _wholePasses = 0;
        }

        // Each burst can lose just one copy to its outer neighbour, so one pass does not prove that much.
        _wholePasses = Integers.Min(_wholePasses + (whole && longest == _longest ? 1 : 0), 2);
        bool proven = _wholePasses > (sent == _longest + 1 ? 1 : 0);
        Copies = proven ? _longest : sent;
        for (int i = 0; proven && i < pass.Count; i++)
        {
            pass.Firings[i].Sent = pass.Firings[i].Span == 0 ? 0 : _longest;
        }
    }
}
