using GatewayFirmware.Storage;

namespace GatewayFirmware.Journal;

/// <summary>
/// What large steps of the clock mean for one stream's records, which cannot be rewritten. Those that were unsent move with the
/// step. Nothing shows on which side of it the clock was right, so all that the clock had dated before it are flagged.
/// </summary>
internal sealed class ClockSteps(StateWords words, StateWord first)
{
    /// <summary>The first flagged seq, then the last two steps, the older first. Two, because a wrong step is followed by its cure.</summary>
    private const int WordCount = 1 + (2 * StepWords);

    /// <summary>The first seq that a step moves, the first that it does not, and its size in ms.</summary>
    private const int StepWords = 4;

    private const int Older = 1;
    private const int Newer = Older + StepWords;

    public bool Exist => words[first] != 0;

    public void Add(int bootSeq, LogProgress progress, long stepMs)
    {
        for (int word = 0; word < StepWords; word++)
        {
            words[first + Older + word] = words[first + Newer + word];
        }

        words[first] = Exist ? words[first] : bootSeq;
        words[first + Newer] = Integers.Max(bootSeq, progress.Unsent);
        words[first + Newer + 1] = progress.Next;
        words.SetLong(first + Newer + 2, stepMs);
    }

    public void Clear()
    {
        for (int word = 0; word < WordCount; word++)
        {
            words[first + word] = 0;
        }
    }

    public bool Doubts(int seq) => seq >= words[first] && seq < words[first + Newer + 1];

    public long ShiftMs(int seq) => ShiftMs(first + Older, seq) + ShiftMs(first + Newer, seq);

    private long ShiftMs(StateWord step, int seq) => seq >= words[step] && seq < words[step + 1] ? words.GetLong(step + 2) : 0;
}
