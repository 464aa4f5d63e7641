using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>
/// Learns the line's shape in both directions, notices when it changes, and names the sensor that moved: the one without which
/// the other three keep their proportions. A line of three shows only that it has changed. docs/speed.md has the reasoning.
/// </summary>
internal sealed class ShapeWatch(LineDirection forward, LineDirection back)
{
    private const int NoPlace = -1;

    /// <summary>A smaller change of shape is no move. An end sensor gives this at 9 cm, and a middle one at 6 cm.</summary>
    private const int LeastShiftMm2 = 50 * 50;

    // In variances of one firing point. Each is about twice the log of the odds that it asks for.
    private const int EvidenceOfChange = 36;
    private const int EvidenceOfName = 8;
    private const int EvidenceOfMisfit = 16;

    private const int FewestRecentWalks = 12;
    private const int MostRecentWalks = 128;
    private const int LeastSpreadMm2 = 50 * 50;
    private const int MostSpreadMm2 = 250 * 250;
    private const int SpreadMemoryWalks = 64;

    /// <summary>Weights are kept in this fraction of a walk.</summary>
    private const int Fine = 64;

    public readonly LineDirection Forward = forward;
    public readonly LineDirection Return = back;

    /// <summary>The place of the sensor that has moved, or -1.</summary>
    public int MovedPlace = NoPlace;

    private readonly Shape _walk = new();
    private Change _change = Change.None;

    /// <summary>
    /// The place of the sensor that stood named when the line changed again, or -1.
    /// No other is named then, because two moves can add up to the shape of a third sensor's.
    /// </summary>
    private int _placeMovedBefore = NoPlace;

    /// <summary>The variance of a firing point about the mean shape, short stops included. A change must stand out from it.</summary>
    private int _spreadMm2 = 70 * 70;

    /// <summary>What has become of the line's shape. The numbers are stored; a moved sensor is stored as its place, 0 to 3.</summary>
    private enum Change
    {
        SensorMoved = 0,
        None = 4,
        NotYetExplained = 5,
        Unexplained = 6,
    }

    public int Sensors => Forward.Spacing.Gaps + 1;

    /// <summary>The standard deviation of a firing point from walk to walk, or 0 on a line of three, which cannot learn it.</summary>
    public int NoiseMm => Sensors == Pass.MaxSensors ? Forward.Scatter.NoiseMm(Return.Scatter) : 0;

    /// <summary>The shape has changed, and no one sensor accounts for it.</summary>
    public bool IsUnexplained => _change == Change.Unexplained;

    public bool IsMismatched =>
        IsUnexplained || Forward.Spacing.IsOffTape || Return.Spacing.IsOffTape || Forward.Pace.MostlyStops || Return.Pace.MostlyStops;

    /// <summary>On a line of three the fourth sensor is left out of every comparison, since there is none.</summary>
    private int AbsentRank => Sensors < Pass.MaxSensors ? Pass.MaxSensors - 1 : NoPlace;

    /// <summary>Learns from the gaps of a walk that every sensor saw, and that has just been measured.</summary>
    public void Learn(LineDirection direction, int[] gapsMs, bool steady)
    {
        bool leftOutStop = direction.Scatter.StopGap != GapScatter.NoGap;
        if (Sensors == Pass.MaxSensors)
        {
            // Two gaps could not tell stops from noise.
            WatchForHabit(direction, gapsMs);
        }

        if (!leftOutStop && direction.Scatter.StopGap == GapScatter.NoGap)
        {
            LearnShape(direction, gapsMs, steady);
        }
    }

    /// <summary>Sets both directions' spacing by what has been learned and found.</summary>
    public void Apply()
    {
        for (int direction = 1; direction >= -1; direction -= 2)
        {
            Spacing spacing = (direction > 0 ? Forward : Return).Spacing;
            spacing.Follow(_change == Change.None ? spacing.Usual : spacing.Former);
            if (_change == Change.SensorMoved)
            {
                spacing.FollowMove(Pass.Rank(MovedPlace, direction, Sensors));
            }
        }
    }

    public void Save(HalfWordCursor cursor)
    {
        cursor.WriteByte(_change == Change.SensorMoved ? MovedPlace : (int)_change);
        cursor.WriteByte(_placeMovedBefore == NoPlace ? (int)Change.None : _placeMovedBefore);
        cursor.Write(_spreadMm2);
        Forward.Save(cursor);
        Return.Save(cursor);
    }

    public void Load(HalfWordCursor cursor)
    {
        int change = cursor.ReadByte();
        int movedBefore = cursor.ReadByte();
        Find(change < Pass.MaxSensors ? Change.SensorMoved : (Change)change, change);
        _placeMovedBefore = movedBefore < Pass.MaxSensors ? movedBefore : NoPlace;
        _spreadMm2 = cursor.Read();
        Forward.Load(cursor);
        Return.Load(cursor);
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

    private void Find(Change change, int movedPlace = NoPlace)
    {
        _change = change;
        MovedPlace = change == Change.SensorMoved ? movedPlace : NoPlace;
    }

    /// <summary>When a habit of stopping shows, all that was learned from its walks is dropped: they were taken for spacing.</summary>
    private void WatchForHabit(LineDirection direction, int[] gapsMs)
    {
        GapScatter scatter = direction.Scatter;
        scatter.Learn(gapsMs);
        int stopGap = scatter.FindStopGap((direction == Forward ? Return : Forward).Scatter);
        if (stopGap != GapScatter.NoGap && scatter.StopGap == GapScatter.NoGap)
        {
            // A stop in an end gap looks like a move of that end's sensor. After any other move, the tape measure is no guide.
            int movedRank = Pass.Rank(MovedPlace, direction == Forward ? 1 : -1, Sensors);
            bool isEndOfGap = (stopGap == 0 && movedRank == 0) || (stopGap == 2 && movedRank == 3);
            if (direction.Spacing.IsProven || (_change == Change.SensorMoved && !isEndOfGap))
            {
                return;
            }

            if (_change != Change.None)
            {
                Forward.Spacing.ReturnToFormer();
                Return.Spacing.ReturnToFormer();
                Find(Change.None);
            }

            direction.Spacing.ForgetStopsIn(stopGap);
            direction.Pace.ForgetStops();
            Apply();
        }

        scatter.StopGap = stopGap;
    }

    private void LearnShape(LineDirection direction, int[] gapsMs, bool steady)
    {
        Spacing spacing = direction.Spacing;
        PaceJudge pace = direction.Pace;
        int durationMs = gapsMs[0] + gapsMs[1] + gapsMs[2];
        if (steady)
        {
            spacing.LearnPace(durationMs);
        }

        bool hadHabit = pace.HasHabit;
        pace.Count();
        _walk.Set(gapsMs[0], gapsMs[1], gapsMs[2], 1);

        // A wide end gap would make the tape's length wrong too, and a line that once fitted its tape has changed since.
        if (pace.StopGap == 1 && Sensors == Pass.MaxSensors && direction.MiddleGap.ProvesWide(pace.StopMm, durationMs)
            && pace.MostlyStops && !spacing.IsCalibrated && _change == Change.None && (IsSettling(spacing) || spacing.IsOffTape))
        {
            pace.ForgetStops();
            spacing.IsProven = true;
            spacing.Usual.Add(_walk);
            spacing.Usual.Walks = Integers.Max(spacing.Usual.Walks, Spacing.SettledWalks);
            Apply();
            return;
        }

        if (pace.MostlyStops || (pace.HasHabit && !hadHabit))
        {
            // The latest walks that passed for steady were probably stops too.
            spacing.Recent.Walks = 0;
            spacing.Usual.Walks = IsSettling(spacing) ? 0 : spacing.Usual.Walks;
            return;
        }

        if (pace.StopGap >= 0 || (hadHabit && !steady))
        {
            return;
        }

        LearnSpread(spacing.Recent.Walks > 0 ? spacing.Recent : spacing.Usual, spacing.GivenLengthMm);

        // Under a habit, the strict limit lets through only walks that are close to the tape measure. The first shape starts again
        // when a habit begins, so if it is half learned now, all of it came from such walks.
        bool isHalfLearned = _change == Change.None && IsSettling(spacing) && spacing.Usual.Walks == Spacing.SettledWalks / 2;
        spacing.LeansToTape |= hadHabit && isHalfLearned;
        (IsSettling(spacing) ? spacing.Usual : spacing.Recent).Add(_walk);
        WeighRecent();
        if (_change != Change.None)
        {
            Explain();
        }

        Apply();
    }

    private bool IsSettling(Spacing spacing) =>
        spacing.Usual.Walks < Spacing.SettledWalks && !(spacing.IsCalibrated && _change == Change.None);

    private void LearnSpread(Shape mean, int lengthMm)
    {
        // A walk of four firings has two proportions, and a walk of three has one. A wild walk counts for no more than four usual ones.
        long varianceMm2 = mean.ShiftMm2(_walk, lengthMm, AbsentRank) * Weight(mean, _walk) / ((Sensors - 2) * Fine);
        _spreadMm2 += ((varianceMm2 < 4 * _spreadMm2 ? (int)varianceMm2 : 4 * _spreadMm2) - _spreadMm2) / SpreadMemoryWalks;
        _spreadMm2 = Integers.Clamp(_spreadMm2, LeastSpreadMm2, MostSpreadMm2);
    }

    /// <summary>Recent walks join the usual ones as soon as they look alike, so after a move nearly all of them show it.</summary>
    private void WeighRecent()
    {
        Spacing one = Forward.Spacing;
        Spacing other = Return.Spacing;
        int walks = one.Recent.Walks + other.Recent.Walks;
        long evidence = Misfit(one.Recent, other.Recent, NoPlace);
        if (walks >= MostRecentWalks || IsSmall(evidence, one.Recent, other.Recent))
        {
            Absorb(one.Usual, one.Recent);
            Absorb(other.Usual, other.Recent);
        }
        else if (walks >= FewestRecentWalks && evidence > EvidenceOfChange * _spreadMm2)
        {
            bool isFirst = _change == Change.None && one.ChangeIsMove && other.ChangeIsMove;
            StartAfresh(one, isFirst);
            StartAfresh(other, isFirst);
            _placeMovedBefore = _change is Change.None or Change.SensorMoved ? MovedPlace : _placeMovedBefore;
            if (isFirst)
            {
                Find(Sensors == Pass.MaxSensors ? Change.NotYetExplained : Change.Unexplained);
            }
        }
    }

    private void Explain()
    {
        Shape one = Forward.Spacing.Former;
        Shape other = Return.Spacing.Former;
        long evidence = Misfit(one, other, NoPlace);
        if (IsSmall(evidence, one, other))
        {
            // The sensor has been put back, or never moved. Some of the former shape's weight steadies the few walks since.
            one.Walks = Integers.Min(one.Walks, Spacing.SettledWalks);
            other.Walks = Integers.Min(other.Walks, Spacing.SettledWalks);
            Absorb(Forward.Spacing.Usual, one);
            Absorb(Return.Spacing.Usual, other);
            Find(Change.None);
        }
        else if (Sensors == Pass.MaxSensors)
        {
            NameMovedSensor(one, other, evidence);
        }
    }

    private void NameMovedSensor(Shape one, Shape other, long evidence)
    {
        int suspect = 0;
        long least = long.MaxValue;
        long nextLeast = long.MaxValue;
        for (int place = 0; place < Pass.MaxSensors; place++)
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
        if (evidence > EvidenceOfChange * _spreadMm2 && least * 8 < evidence && nextLeast - least > EvidenceOfName * _spreadMm2)
        {
            Find(_placeMovedBefore == NoPlace || _placeMovedBefore == suspect ? Change.SensorMoved : Change.Unexplained, suspect);
        }
        else if (least * 6 > evidence && least > EvidenceOfMisfit * _spreadMm2)
        {
            Find(Change.Unexplained);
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
        int forthRank = freePlace == NoPlace ? AbsentRank : freePlace;
        int homeRank = freePlace == NoPlace ? AbsentRank : Pass.Rank(freePlace, -1, Sensors);
        return ((forth.Usual.ShiftMm2(one, forth.GivenLengthMm, forthRank) * Weight(forth.Usual, one))
            + (home.Usual.ShiftMm2(other, home.GivenLengthMm, homeRank) * Weight(home.Usual, other))) / Fine;
    }
}
