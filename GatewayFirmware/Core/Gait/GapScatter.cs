using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>
/// Learns how much one direction's gaps vary from walk to walk. That gives the line's noise, and it shows a short habitual stop:
/// its gap is too long, and more scattered than the noise of the other two gaps explains. Scatter is taken between one walk and
/// the next, so a sensor that moves adds next to none. docs/speed.md has the reasoning.
/// </summary>
internal sealed class GapScatter
{
    public const int NoGap = -1;

    private const int UsualNoiseMm = 60;
    private const int LeastNoiseMm2 = 30 * 30;
    private const int MostNoiseMm = 120;
    private const int MostScatterMm2 = 250 * 250;

    /// <summary>The usual noise counts as this many walks.</summary>
    private const int GuessWalks = 2;

    private const int MemoryWalks = 64;

    /// <summary>A longer stop is plain from the one walk, and teaches nothing here.</summary>
    private const int LongStopMm = 1000;

    /// <summary>One wild walk counts for no more than this many usual ones.</summary>
    private const int WildFactor = 6;

    // A habit needs this many walks, this much excess in its gap, and two other gaps that fit the tape measure this well.
    private const int FewestWalks = 12;
    private const int LeastExcessMm = 100;
    private const int MostMisfitMm = 100;

    // Its scatter must be this share of the noise. While walks are few, an excess above the telling one lowers that share
    // and one below raises it, since sensors are seldom aimed so far aside.
    private const int ScatterPercent = 160;
    private const int LeastScatterPercent = 130;
    private const int TellingExcessMm = 240;
    private const int PlainExcessMm = 300;
    private const int VisibleExcessMm = 500;
    private const int ExcessWeight = 20;

    /// <summary>A habit ends at this much less scatter than it begins, so that it does not come and go.</summary>
    private const int SlackPercent = 40;

    // It is only suspected until its scatter has once been this share of the noise, and more while the walks are few.
    private const int ProofPercent = 155;
    private const int ProofPercentTimesWalks = 2000;

    // The table has a row for each of these, and a column for each gap in walking order.
    private const int MeanShare = 0;
    private const int OwnScatterMm2 = Spacing.MaxGaps;
    private const int OthersScatterMm2 = 2 * Spacing.MaxGaps;
    private const int LastShare = 3 * Spacing.MaxGaps;

    /// <summary>The gap, in walking order, in which most walks stop briefly.</summary>
    public int StopGap = NoGap;

    /// <summary>Until then the gap may still prove to be badly aimed sensors, and leaving it out could make the speeds worse.</summary>
    public bool IsStopProven;

    /// <summary>
    /// For each gap: its mean share of a walk's time; the variance of a firing point as that gap shows it, and as the other two
    /// show it; and its share of the last walk. It is one array because each array costs 30 bytes of heap.
    /// </summary>
    private readonly int[] _table = new int[4 * Spacing.MaxGaps];

    private readonly Spacing _spacing;
    private int _walks;

    public GapScatter(Spacing spacing)
    {
        _spacing = spacing;
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            _table[OwnScatterMm2 + gap] = UsualNoiseMm * UsualNoiseMm;
            _table[OthersScatterMm2 + gap] = UsualNoiseMm * UsualNoiseMm;
        }
    }

    /// <summary>The standard deviation of a firing point, from the two gaps that vary least, so that stops do not add to it.</summary>
    /// <param name="other">The other direction's.</param>
    public int NoiseMm(GapScatter other)
    {
        int leastMm2 = int.MaxValue;
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            leastMm2 = Integers.Min(leastMm2, Pooled(OthersScatterMm2, gap, other));
        }

        // Newton's square root, which settles in three rounds over the range that matters.
        int noiseMm = UsualNoiseMm;
        for (int round = 0; round < 3; round++)
        {
            noiseMm = (noiseMm + (leastMm2 / noiseMm) + 1) / 2;
        }

        return Integers.Min(noiseMm, MostNoiseMm);
    }

    /// <summary>Learns from the gaps of a walk that four sensors saw.</summary>
    public void Learn(int[] gapsMs)
    {
        int totalMs = gapsMs[0] + gapsMs[1] + gapsMs[2];
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            if (gapsMs[gap] <= 0 || ExcessMm(gapsMs, 0, gap) > LongStopMm)
            {
                return;
            }
        }

        bool hasLast = _table[LastShare] > 0;
        for (int gap = 0; hasLast && gap < Spacing.MaxGaps; gap++)
        {
            int misfitMm = MisfitMm(gapsMs, 0, gap) - MisfitMm(_table, LastShare, gap);
            LearnScatter(OthersScatterMm2 + gap, misfitMm, MisfitVariancePercent(gap));
            LearnScatter(OwnScatterMm2 + gap, ExcessMm(gapsMs, 0, gap) - ExcessMm(_table, LastShare, gap), ExcessVariancePercent(gap));
        }

        _walks = Integers.Min(_walks + 1, MemoryWalks);
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            int share = Integers.Max((int)((long)gapsMs[gap] * Shape.One / totalMs), 1);
            _table[LastShare + gap] = share;
            _table[MeanShare + gap] += (share - _table[MeanShare + gap]) / Integers.Min(_walks, MemoryWalks / 2);
        }
    }

    /// <summary>The gap in which the walks so far show a habit of stopping, or <see cref="NoGap"/>. It also updates the proof.</summary>
    /// <param name="other">The other direction's, which adds its evidence where it has the same gap too long.</param>
    public int FindStopGap(GapScatter other)
    {
        for (int gap = 0; _walks >= FewestWalks / 2 && gap < Spacing.MaxGaps; gap++)
        {
            if ((StopGap == NoGap || StopGap == gap) && ShowsHabit(gap, other))
            {
                return gap;
            }
        }

        return NoGap;
    }

    public void Save(HalfWordCursor cursor)
    {
        cursor.Write(_walks);
        cursor.WriteByte(StopGap + 1);
        cursor.WriteByte(IsStopProven ? 1 : 0);
        for (int i = 0; i < LastShare; i++)
        {
            cursor.Write(_table[i]);
        }
    }

    public void Load(HalfWordCursor cursor)
    {
        _walks = cursor.Read();
        StopGap = cursor.ReadByte() - 1;
        IsStopProven = cursor.ReadByte() != 0;
        for (int i = 0; i < LastShare; i++)
        {
            _table[i] = cursor.Read();
        }
    }

    private static int FirstOther(int gap) => gap == 0 ? 1 : 0;

    private static int SecondOther(int gap) => gap == 2 ? 1 : 2;

    private bool ShowsHabit(int gap, GapScatter other)
    {
        bool isKnown = StopGap == gap;
        int excessMm = ExcessMm(_table, MeanShare, gap);
        if (excessMm < (isKnown ? LeastExcessMm / 2 : LeastExcessMm)
            || Integers.Abs(MisfitMm(_table, MeanShare, gap)) > (isKnown ? MostMisfitMm * 3 / 2 : Integers.Min(MostMisfitMm, excessMm / 2)))
        {
            return false;
        }

        int otherExcessMm = other._walks == 0 ? 0 : other.ExcessMm(other._table, MeanShare, Mirrored(gap));
        GapScatter? ally = otherExcessMm >= LeastExcessMm ? other : null;
        int walks = _walks + (ally == null ? 0 : ally._walks);
        int bothExcessMm = Integers.Min((excessMm + otherExcessMm) / 2, PlainExcessMm);
        int neededPercent = Integers.Max(ScatterPercent + ((TellingExcessMm - bothExcessMm) * ExcessWeight / walks), LeastScatterPercent);
        int percent = Pooled(OwnScatterMm2, gap, ally) * 100 / Integers.Max(Pooled(OthersScatterMm2, gap, ally), LeastNoiseMm2);

        IsStopProven = isKnown && (IsStopProven || percent >= ProofPercent + (ProofPercentTimesWalks / walks));

        // A stop of one length on every walk adds little scatter, so a gap stays suspected while it is far too long. No single moved
        // sensor makes the middle gap so, and there a plain excess is enough, up to where single walks show it.
        bool isPlainInMiddle = gap == 1 && bothExcessMm == PlainExcessMm && excessMm < VisibleExcessMm;
        return isKnown
            ? percent >= neededPercent - SlackPercent || bothExcessMm >= TellingExcessMm
            : walks >= FewestWalks && (percent >= neededPercent || isPlainInMiddle);
    }

    /// <summary>The same stretch of the line, as the other direction numbers it.</summary>
    private static int Mirrored(int gap) => 2 - gap;

    private int Pooled(int row, int gap, GapScatter? other)
    {
        int weight = _walks + GuessWalks;
        int otherWeight = other == null ? 0 : other._walks + GuessWalks;
        int otherValue = other == null ? 0 : other._table[row + Mirrored(gap)];
        return ((_table[row + gap] * weight) + (otherValue * otherWeight)) / (weight + otherWeight);
    }

    /// <param name="at">The place in the table.</param>
    /// <param name="changeMm">From the last walk to this one, so it holds the noise of both.</param>
    /// <param name="variancePercent">One walk's variance, as a share of a firing point's.</param>
    private void LearnScatter(int at, int changeMm, int variancePercent)
    {
        long seenMm2 = (long)changeMm * changeMm * 50 / variancePercent;
        int mostMm2 = WildFactor * Integers.Max(_table[at], LeastNoiseMm2);
        _table[at] += ((seenMm2 < mostMm2 ? (int)seenMm2 : mostMm2) - _table[at]) / (_walks + GuessWalks);
        _table[at] = Integers.Min(_table[at], MostScatterMm2);
    }

    /// <summary>By how much a gap is longer than the tape measure says, at the pace of the other two.</summary>
    private int ExcessMm(int[] times, int row, int gap)
    {
        int othersMm = _spacing.GivenLengthMm - _spacing.GivenGapMm(gap);
        int othersTime = Integers.Max(times[row + FirstOther(gap)] + times[row + SecondOther(gap)], 1);
        return (int)((long)times[row + gap] * othersMm / othersTime) - _spacing.GivenGapMm(gap);
    }

    /// <summary>By how much the other two gaps divide their distance otherwise than the tape measure does.</summary>
    private int MisfitMm(int[] times, int row, int gap) => PaceJudge.MisfitMm(
        times[row + FirstOther(gap)], times[row + SecondOther(gap)],
        _spacing.GivenGapMm(FirstOther(gap)), _spacing.GivenGapMm(SecondOther(gap)));

    /// <summary>Two gaps side by side share a firing point, and the two outer gaps do not.</summary>
    private int MisfitVariancePercent(int gap)
    {
        int first = 100 * _spacing.GivenGapMm(FirstOther(gap)) / (_spacing.GivenLengthMm - _spacing.GivenGapMm(gap));
        int squares = ((first * first) + ((100 - first) * (100 - first))) / 100;
        return gap == 1 ? 2 * squares : 100 + squares;
    }

    /// <summary>With r the gap's time over the others': 1 + r² + (1 + r)² for an end gap, and 2r² + 2(1 + r)² for the middle one.</summary>
    private int ExcessVariancePercent(int gap)
    {
        int ratio = Integers.Min(100 * _table[MeanShare + gap] / Integers.Max(Shape.One - _table[MeanShare + gap], 1), 10_000);
        int squares = ((ratio * ratio) + ((100 + ratio) * (100 + ratio))) / 100;
        return gap == 1 ? 2 * squares : 100 + squares;
    }
}
