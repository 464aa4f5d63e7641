using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>
/// Learns the line's shape in both directions, notices when it changes, and names the sensor that moved:
/// the one without which the other three keep their proportions. docs/speed.md has the reasoning.
/// </summary>
internal sealed class ShapeWatch(Way forward, Way back)
{
    /// <summary>A smaller change of shape is no move. An end sensor gives this at 9 cm, and a middle one at 6 cm.</summary>
    private const int LeastShiftMm2 = 50 * 50;

    // In variances of one firing point. Each is about twice the log of the odds that it asks for.
    private const int EvidenceOfChange = 36;
    private const int EvidenceOfName = 8;
    private const int EvidenceOfMisfit = 16;

    private const int FewestRecentWalks = 12;
    private const int MostRecentWalks = 128;
    private const int LeastNoiseMm2 = 50 * 50;
    private const int MostNoiseMm2 = 250 * 250;
    private const int NoiseMemoryWalks = 64;

    /// <summary>Weights are kept in this fraction of a walk.</summary>
    private const int Fine = 64;

    // What has been found. A place in the line, 0 to 3, says that its sensor has moved.
    private const int Unchanged = 4;
    private const int Unclear = 5;
    private const int Unexplained = 6;

    public readonly Way Forward = forward;
    public readonly Way Return = back;

    private readonly Shape _walk = new();
    private int _finding = Unchanged;

    /// <summary>
    /// The place of the sensor that stood named when the line changed again, or <see cref="Unchanged"/>.
    /// No other is named then, because two moves can add up to the shape of a third sensor's.
    /// </summary>
    private int _movedBefore = Unchanged;

    /// <summary>The variance of a firing point from walk to walk.</summary>
    private int _noiseMm2 = 70 * 70;

    /// <summary>The place of the sensor that has moved, or -1.</summary>
    public int MovedPlace => _finding < Unchanged ? _finding : -1;

    /// <summary>The shape has changed, and no one sensor accounts for it.</summary>
    public bool IsUnexplained => _finding == Unexplained;

    public bool IsMismatched =>
        IsUnexplained || Forward.Spacing.IsOffTape || Return.Spacing.IsOffTape || Forward.Pace.MostlyStops || Return.Pace.MostlyStops;

    /// <summary>Learns from the gaps of a four-sensor walk that <see cref="Way.Pace"/> has just judged.</summary>
    public void Learn(Way way, int[] gapsMs, bool steady)
    {
        Spacing spacing = way.Spacing;
        bool hadHabit = way.Pace.HasHabit;
        way.Pace.Count();
        _walk.Set(gapsMs[0], gapsMs[1], gapsMs[2], 1);

        // A wide end gap would make the tape's length wrong too, and a line that once fitted its tape has changed since.
        if (way.Pace.StopGap == 1 && way.MiddleGap.ProvesWide(way.Pace.StopMm, gapsMs[0] + gapsMs[1] + gapsMs[2])
            && way.Pace.MostlyStops && !spacing.IsCalibrated && _finding == Unchanged && (IsSettling(spacing) || spacing.IsOffTape))
        {
            way.Pace.ForgetStops();
            spacing.IsProven = true;
            spacing.Usual.Add(_walk);
            spacing.Usual.Walks = Integers.Max(spacing.Usual.Walks, Spacing.SettledWalks);
            Apply();
            return;
        }

        if (way.Pace.MostlyStops || (way.Pace.HasHabit && !hadHabit))
        {
            // The latest walks that passed for steady were probably stops too.
            spacing.Recent.Walks = 0;
            spacing.Usual.Walks = IsSettling(spacing) ? 0 : spacing.Usual.Walks;
            return;
        }

        if (way.Pace.StopGap >= 0 || (hadHabit && !steady))
        {
            return;
        }

        LearnNoise(spacing.Recent.Walks > 0 ? spacing.Recent : spacing.Usual, spacing.GivenLengthMm);

        // A habit that begins while the shape settles starts its count again, so this many walks were learned under the habit.
        spacing.LeansToTape |= hadHabit && _finding == Unchanged && spacing.Usual.Walks == Spacing.SettledWalks / 2 && IsSettling(spacing);
        (IsSettling(spacing) ? spacing.Usual : spacing.Recent).Add(_walk);
        WeighRecent();
        if (_finding != Unchanged)
        {
            Explain();
        }

        Apply();
    }

    /// <summary>Sets both directions' spacing by what has been learned and found.</summary>
    public void Apply()
    {
        for (int direction = 1; direction >= -1; direction -= 2)
        {
            Spacing spacing = (direction > 0 ? Forward : Return).Spacing;
            spacing.Follow(_finding == Unchanged ? spacing.Usual : spacing.Former);
            if (MovedPlace >= 0)
            {
                spacing.FollowMove(Pass.Rank(_finding, direction));
            }
        }
    }

    public void Keep(ExtraCursor cursor)
    {
        int findings = cursor.Keep(_finding | (_movedBefore << 8));
        _finding = findings & 0xFF;
        _movedBefore = findings >> 8;
        _noiseMm2 = cursor.Keep(_noiseMm2);
        Forward.Keep(cursor);
        Return.Keep(cursor);
    }

    /// <summary>How many walks the difference of two means is worth.</summary>
    private static int Weight(Shape one, Shape other) => Fine * one.Walks * other.Walks / Integers.Max(one.Walks + other.Walks, 1);

    private static void Absorb(Shape into, Shape from)
    {
        into.Add(from);
        from.Walks = 0;
    }

    private static void StartAfresh(Spacing spacing, bool keepFormer)
    {
        if (keepFormer)
        {
            spacing.Former.CopyFrom(spacing.Usual);
        }

        spacing.LeansToTape = false;
        spacing.Usual.Walks = 0;
        Absorb(spacing.Usual, spacing.Recent);
    }

    private bool IsSettling(Spacing spacing) => spacing.Usual.Walks < Spacing.SettledWalks && !(spacing.IsCalibrated && _finding == Unchanged);

    private void LearnNoise(Shape mean, int lengthMm)
    {
        // A walk has two proportions. One wild walk counts for no more than four usual ones.
        long varianceMm2 = mean.ShiftMm2(_walk, lengthMm, -1) * Weight(mean, _walk) / (2 * Fine);
        _noiseMm2 += ((varianceMm2 < 4 * _noiseMm2 ? (int)varianceMm2 : 4 * _noiseMm2) - _noiseMm2) / NoiseMemoryWalks;
        _noiseMm2 = Integers.Clamp(_noiseMm2, LeastNoiseMm2, MostNoiseMm2);
    }

    /// <summary>Recent walks join the usual ones as soon as they look alike, so after a move nearly all of them show it.</summary>
    private void WeighRecent()
    {
        Spacing one = Forward.Spacing;
        Spacing other = Return.Spacing;
        int walks = one.Recent.Walks + other.Recent.Walks;
        long evidence = Misfit(one.Recent, other.Recent, -1);
        if (walks >= MostRecentWalks || IsSmall(evidence, one.Recent, other.Recent))
        {
            Absorb(one.Usual, one.Recent);
            Absorb(other.Usual, other.Recent);
        }
        else if (walks >= FewestRecentWalks && evidence > EvidenceOfChange * _noiseMm2)
        {
            bool isFirst = _finding == Unchanged && one.ChangeIsMove && other.ChangeIsMove;
            StartAfresh(one, isFirst);
            StartAfresh(other, isFirst);
            _movedBefore = _finding <= Unchanged ? _finding : _movedBefore;
            _finding = isFirst ? Unclear : _finding;
        }
    }

    private void Explain()
    {
        Shape one = Forward.Spacing.Former;
        Shape other = Return.Spacing.Former;
        long evidence = Misfit(one, other, -1);
        if (IsSmall(evidence, one, other))
        {
            // The sensor has been put back, or never moved. Some of the former shape's weight steadies the few walks since.
            one.Walks = Integers.Min(one.Walks, Spacing.SettledWalks);
            other.Walks = Integers.Min(other.Walks, Spacing.SettledWalks);
            Absorb(Forward.Spacing.Usual, one);
            Absorb(Return.Spacing.Usual, other);
            _finding = Unchanged;
            return;
        }

        int suspect = 0;
        long least = long.MaxValue;
        long nextLeast = long.MaxValue;
        for (int place = 0; place < Pass.Sensors; place++)
        {
            long misfit = Misfit(one, other, place);
            nextLeast = misfit < least ? least : misfit < nextLeast ? misfit : nextLeast;
            if (misfit < least)
            {
                least = misfit;
                suspect = place;
            }
        }

        // A stop in the middle gap, which is the nearest thing to a move, leaves a third of the change unexplained.
        if (evidence > EvidenceOfChange * _noiseMm2 && least * 8 < evidence && nextLeast - least > EvidenceOfName * _noiseMm2)
        {
            _finding = _movedBefore == Unchanged || _movedBefore == suspect ? suspect : Unexplained;
        }
        else if (least * 6 > evidence && least > EvidenceOfMisfit * _noiseMm2)
        {
            _finding = Unexplained;
        }
    }

    private bool IsSmall(long evidence, Shape one, Shape other) =>
        Fine * evidence <= (long)LeastShiftMm2 * (Weight(Forward.Spacing.Usual, one) + Weight(Return.Spacing.Usual, other));

    /// <summary>
    /// How far a shape in each direction is from the usual one, in mm² times walks, if the sensor at that place may have moved.
    /// Each direction has its own shift, because a turned sensor's view has two edges.
    /// </summary>
    private long Misfit(Shape one, Shape other, int freePlace)
    {
        Spacing forth = Forward.Spacing;
        Spacing home = Return.Spacing;
        return ((forth.Usual.ShiftMm2(one, forth.GivenLengthMm, freePlace) * Weight(forth.Usual, one))
            + (home.Usual.ShiftMm2(other, home.GivenLengthMm, freePlace < 0 ? -1 : Pass.Rank(freePlace, -1)) * Weight(home.Usual, other))) / Fine;
    }
}
