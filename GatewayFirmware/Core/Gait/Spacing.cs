using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>One direction's mean gaps d, as a shape and a duration, and the factor c that belongs to them.</summary>
internal sealed class Spacing
{
    public const int MaxGaps = Pass.MaxSensors - 1;

    /// <summary>The tape measure's shape is used until this many walks have given another, which gives a habit of stopping time to show.</summary>
    public const int SettledWalks = 20;

    /// <summary>A calibration rests on about this many complete walks each way.</summary>
    private const int ModelWalks = 8;

    /// <summary>The first guess of 1 m/s counts as this many walks.</summary>
    private const int GuessWalks = 4;

    private const int StopInShapeMm = 50;

    // The stored bits.
    private const int ProvenBit = 1;
    private const int LeansToTapeBit = 2;

    /// <summary>2 or 3.</summary>
    public readonly int Gaps;

    /// <summary>The shape of the walks since the line last changed, without the latest few.</summary>
    public readonly Shape Usual = new();

    /// <summary>The latest few walks, kept apart until they prove like the others.</summary>
    public readonly Shape Recent = new();

    /// <summary>The usual shape before the line changed.</summary>
    public readonly Shape Former = new();

    /// <summary>The length by the tape measure or the model.</summary>
    public readonly int GivenLengthMm;

    /// <summary>The mean time over <see cref="GivenLengthMm"/>.</summary>
    public int DurationUs;

    /// <summary>Walks that the duration was learned from, up to the length of the memory.</summary>
    public int Taught;

    /// <summary>The learned shape is too far from the given one to be put down to where the sensors happen to fire.</summary>
    public bool IsOffTape;

    /// <summary>The usual shape was read from stored mean gaps, which blend it with the tape's, so it serves at once.</summary>
    public bool IsInherited;

    /// <summary>The learned shape has been shown to be the sensors' and no stop's, so it is used even off the tape.</summary>
    public bool IsProven;

    /// <summary>The usual shape was first learned from the walks that a strict limit let through, so it leans toward the tape.</summary>
    public bool LeansToTape;

    private readonly Shape _given = new();
    private readonly int _calibratedMmS;
    private Shape _inUse;

    /// <summary>The length in use, in 1/<see cref="Shape.One"/> of the given one. Only a moved end sensor changes it.</summary>
    private int _stretch = Shape.One;

    /// <param name="positionsMm">The tape-measure positions, in the line's order.</param>
    /// <param name="direction">1 or -1.</param>
    /// <param name="model">The gaps in ms and then c in mm/s for a calibrated line, or null.</param>
    public Spacing(int[] positionsMm, int direction, int[]? model)
    {
        // Without a model, the gaps of a walk at 1 m/s along the tape measure stand in.
        Gaps = positionsMm.Length - 1;
        var gapsMs = new int[MaxGaps];
        for (int i = 0; i < Gaps; i++)
        {
            int first = direction > 0 ? i : Gaps - 1 - i;
            gapsMs[i] = model != null ? model[i] : positionsMm[first + 1] - positionsMm[first];
        }

        int durationMs = gapsMs[0] + gapsMs[1] + gapsMs[2];
        _calibratedMmS = model != null ? model[Gaps] : 0;
        _given.Set(gapsMs[0], gapsMs[1], gapsMs[2], IsCalibrated ? ModelWalks : 0);
        _inUse = _given;
        DurationUs = durationMs * 1000;
        GivenLengthMm = IsCalibrated ? durationMs * _calibratedMmS / 1000 : durationMs;
        Usual.CopyFrom(_given);
    }

    public bool IsCalibrated => _calibratedMmS != 0;

    /// <summary>Uncalibrated, c is eq. 15 on today's d. A c that stayed fixed while d adapted would hide a slowing resident.</summary>
    public long CUmS => IsCalibrated ? _calibratedMmS * 1000L : GivenLengthMm * 1_000_000L * _stretch / Shape.One / ElapsedMs(Gaps);

    /// <summary>A change from the usual shape is a move, unless that shape was in doubt or the change mends its distance from the tape.</summary>
    public bool ChangeIsMove => !(LeansToTape && Usual.Walks < Shape.MaxWalks / 2)
        && (!IsOffTape || (_inUse != _given && 2 * _given.ShiftMm2(Recent, GivenLengthMm, -1) > _given.ShiftMm2(Usual, GivenLengthMm, -1)));

    /// <summary>A gap's length by the tape measure or the model.</summary>
    public int GivenGapMm(int gap) => (int)((((long)(_given.At(gap + 1) - _given.At(gap)) * GivenLengthMm) + (Shape.One / 2)) / Shape.One);

    /// <summary>The mean time from the first sensor to the one of this rank.</summary>
    public int ElapsedMs(int rank) => (int)((((long)DurationUs * _stretch / Shape.One * _inUse.At(rank) / Shape.One) + 500) / 1000);

    /// <summary>The effective distance from the first sensor to the one of this rank (eq. 7).</summary>
    public int DistanceMm(int rank) => (int)(ElapsedMs(rank) * CUmS / 1_000_000);

    /// <summary>Learns from the duration of a steady walk that every sensor saw.</summary>
    public void LearnPace(int durationMs)
    {
        if (!IsCalibrated)
        {
            Taught = Integers.Min(Taught + 1, Shape.MaxWalks);
            DurationUs += ((int)(durationMs * 1000L * Shape.One / _stretch) - DurationUs) / (Taught + GuessWalks);
        }
    }

    /// <summary>Uses a learned shape, unless a model or the tape measure overrules it.</summary>
    public void Follow(Shape learned)
    {
        int secondOff = Integers.Abs(learned.Second - _given.Second);
        int thirdOff = Integers.Abs(learned.Third - _given.Third);
        int middleOff = Integers.Abs(learned.Third - learned.Second - _given.Third + _given.Second);
        int most = Integers.Max(Integers.Max(secondOff, thirdOff), middleOff);
        int limitMm = PaceJudge.LimitMm(GivenLengthMm, Gaps);
        bool settled = learned.Walks >= (IsInherited ? 1 : SettledWalks);

        // The finding ends at a lower limit than it begins, so that it does not come and go.
        IsOffTape = settled && (long)most * GivenLengthMm / Shape.One > (IsOffTape ? limitMm * 9 / 10 : limitMm);

        // A stop shifts both middle sensors' shares. Where only one has shifted, it is that sensor, and the length still holds.
        // A line of three has one middle sensor, and cannot tell.
        bool refused = IsOffTape && !IsProven && (Gaps < MaxGaps || Integers.Min(secondOff, thirdOff) * 4 > most);
        _inUse = settled && !refused && !IsCalibrated ? learned : _given;
        _stretch = Shape.One;
    }

    /// <summary>Uses today's shape, at the length that keeps the three other sensors where they were.</summary>
    public void FollowMove(int movedRank)
    {
        int from = movedRank == 0 ? 1 : 0;
        int to = movedRank == Gaps ? Gaps - 1 : Gaps;
        _inUse = Usual;
        _stretch = (Former.At(to) - Former.At(from)) * Shape.One / Integers.Max(Usual.At(to) - Usual.At(from), 1);
    }

    /// <summary>Takes the shape from before the line seemed to change as the usual one again.</summary>
    public void ReturnToFormer()
    {
        Usual.CopyFrom(Former);
        Recent.Walks = 0;
    }

    /// <summary>Goes back to the given shape if the learned one has that gap so long that it must have been learned from stops.</summary>
    public void ForgetStopsIn(int gap)
    {
        Recent.Walks = 0;
        long learnedMm = (long)(Usual.At(gap + 1) - Usual.At(gap)) * GivenLengthMm / Shape.One;
        if (Usual.Walks < SettledWalks || learnedMm - GivenGapMm(gap) > StopInShapeMm)
        {
            Usual.CopyFrom(_given);
            LeansToTape = false;
        }
    }

    public void Save(HalfWordCursor cursor)
    {
        Usual.Save(cursor);
        Recent.Save(cursor);
        Former.Save(cursor);
        cursor.Write((IsProven ? ProvenBit : 0) | (LeansToTape ? LeansToTapeBit : 0));
    }

    public void Load(HalfWordCursor cursor)
    {
        Usual.Load(cursor);
        Recent.Load(cursor);
        Former.Load(cursor);
        int bits = cursor.Read();
        IsProven = (bits & ProvenBit) != 0;
        LeansToTape = (bits & LeansToTapeBit) != 0;
    }
}
