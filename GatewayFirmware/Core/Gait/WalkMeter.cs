using GatewayFirmware.Time;

namespace GatewayFirmware.Gait;

/// <summary>Turns a pass into a walk: repairs its times, estimates its speed, judges it and learns from it.</summary>
/// <param name="line">What is known of the line.</param>
/// <param name="rhoMilli">ρ in thousandths.</param>
/// <param name="duskPlaces">A bit for each place whose address is also another line sensor's dusk code.</param>
/// <param name="counters">Counts the passes that give no walk.</param>
/// <param name="sink">Takes the walks.</param>
internal sealed class WalkMeter(ShapeWatch line, int rhoMilli, int duskPlaces, WalkCounters counters, IWalkSink sink)
{
    public const int MinSpeedMmS = 100;
    public const int MaxSpeedMmS = 2500;

    /// <summary>A longer stop makes a walk unsteady even in a gap that is left out, since the walker slows down for it.</summary>
    private const int LongestHabitualStopMs = 2500;

    /// <summary>Walks down to this share of the usual speed are judged alike for chance, so that the flag favours no fast ones.</summary>
    private const int SlowWalkPercent = 60;

    /// <summary>Passes that gave no walk, or one that the analyses leave out.</summary>
    public readonly LossShare LeftOut = new(50);

    /// <summary>Those of them whose bursts lacked copies.</summary>
    public readonly LossShare Jammed = new(25);

    public readonly BurstLength Bursts = new();
    public readonly StrayWatch Strays = new(line.Sensors);
    public readonly EchoWatch Echoes = new();

    /// <summary>The last firing whose burst may have been cut by one from outside the line.</summary>
    public long CrowdedMs = Millis.LongAgo;

    private readonly CollisionRepair _repair = new();
    private readonly Walk _walk = new(line.Sensors);
    private readonly int[] _distancesMm = new int[Pass.MaxSensors];
    private readonly int[] _timesMs = new int[Pass.MaxSensors];
    private readonly int[] _meanGapsMs = new int[Spacing.MaxGaps];
    private readonly int[] _gapsMs = new int[Spacing.MaxGaps];

    /// <summary>Takes three or four firings in order, and says whether they made a steady walk.</summary>
    public bool OnPass(Pass pass)
    {
        bool isEcho = Echoes.NotePass(pass);
        if (isEcho && Echoes.AreUsual && Echoes.GoesTheSameWay(pass))
        {
            return true;
        }

        LineDirection direction = pass.Direction > 0 ? line.Forward : line.Return;
        int noiseMm = line.NoiseMm;
        Bursts.Check(pass);
        MeasureWithSoundFirings(pass, direction, noiseMm);
        bool isWalk = _walk.SpeedMmS >= MinSpeedMmS && _walk.SpeedMmS <= MaxSpeedMmS;
        bool isJammed = (_walk.Flags & WalkFlags.TimingUncertain) != 0 && !_repair.WasWhole;
        bool mayBeStrays = isWalk && StraysCouldHaveMade(pass, direction, noiseMm);
        _walk.Flags |= isEcho || mayBeStrays ? WalkFlags.MayBeChance | WalkFlags.TimingUncertain : 0;
        if (!isWalk || mayBeStrays || pass.IsDisturbed)
        {
            Strays.Recount(pass);
        }

        bool steady = isWalk && (_walk.Flags & WalkFlags.Unsteady) == 0;
        bool certain = (_walk.Flags & WalkFlags.TimingUncertain) == 0;
        LeftOut.Count(!steady || !certain);
        Jammed.Count(isJammed);
        if (!isWalk)
        {
            counters.OutOfRange++;
            return false;
        }

        if (steady && certain)
        {
            direction.NoteSpeed(_walk.SpeedMmS);
        }

        if (steady && pass.IsComplete)
        {
            Strays.NoteCompleteWalk();
        }

        if (pass.IsComplete && !pass.IsDisturbed && certain)
        {
            ReadGaps(pass);
            line.Learn(direction, _gapsMs, steady);
        }

        sink.OnWalk(_walk);
        return steady && (_walk.Flags & WalkFlags.MayBeChance) == 0;
    }

    /// <summary>Two sensors fired, and no walk came of it.</summary>
    /// <param name="jammed">One of their bursts lacked several copies.</param>
    public void OnPartialPass(bool jammed)
    {
        counters.Partial++;
        LeftOut.Count(true);
        Jammed.Count(jammed);
    }

    /// <summary>Measures the pass, and measures it again without one firing of four if that firing is not the walker's arrival.</summary>
    private void MeasureWithSoundFirings(Pass pass, LineDirection direction, int noiseMm)
    {
        Measure(pass, direction, noiseMm);
        if (pass.Count < Pass.MaxSensors)
        {
            return;
        }

        int stray = FindStray(pass, noiseMm);
        if (stray >= 0)
        {
            pass.HiddenPlace = pass.Firings[stray].Place;
            pass.Drop(stray);
            Measure(pass, direction, noiseMm);
        }
        else if (_walk.SpeedMmS < MinSpeedMmS && (_walk.Flags & WalkFlags.Unsteady) != 0)
        {
            // Somebody stood under the first sensor for long, and then walked.
            pass.Drop(0);
            Measure(pass, direction, noiseMm);
            _walk.Flags |= WalkFlags.Unsteady;
        }
    }

    /// <summary>The index of the noisy sensor's firing without which a doubtful pass of four keeps the most even pace, or -1.</summary>
    private int FindStray(Pass pass, int noiseMm)
    {
        bool isUnsteady = (_walk.Flags & WalkFlags.Unsteady) != 0;
        int stray = -1;
        int leastMm = int.MaxValue;
        for (int i = 0; i < pass.Count; i++)
        {
            LineFiring firing = pass.Firings[i];
            if (Strays.IsNoisy(firing.Place) && (isUnsteady || firing.IsUncertain))
            {
                int first = i == 0 ? 1 : 0;
                int middle = i <= 1 ? 2 : 1;
                int last = i == 3 ? 2 : 3;
                int misfitMm = Integers.Abs(PaceJudge.MisfitMm(
                    _timesMs[middle] - _timesMs[first], _timesMs[last] - _timesMs[middle],
                    _distancesMm[middle] - _distancesMm[first], _distancesMm[last] - _distancesMm[middle]));
                if (misfitMm < leastMm && misfitMm <= PaceJudge.LimitMm(_distancesMm[last] - _distancesMm[first], 2, noiseMm))
                {
                    leastMm = misfitMm;
                    stray = i;
                }
            }
        }

        return stray;
    }

    private bool StraysCouldHaveMade(Pass pass, LineDirection direction, int noiseMm)
    {
        int lengthMm = Integers.Max(_distancesMm[pass.Count - 1] - _distancesMm[0], 1);
        int slowMmS = (direction.Walks > 0 ? direction.MeanMmS : _walk.SpeedMmS) * SlowWalkPercent / 100;
        int durationMs = lengthMm * 1000 / Integers.Clamp(slowMmS, MinSpeedMmS, _walk.SpeedMmS);
        int evenPercent = Integers.Min(200 * PaceJudge.LimitMm(lengthMm, pass.Count - 1, noiseMm) / lengthMm, 100);
        return Strays.CouldHaveMade(pass, Integers.Min(durationMs, Walk.NotHeard), evenPercent);
    }

    private void Measure(Pass pass, LineDirection direction, int noiseMm)
    {
        Spacing spacing = direction.Spacing;
        _walk.Direction = pass.Direction;
        _walk.Flags = DateFirings(pass, spacing, noiseMm) | (spacing.IsCalibrated ? 0 : WalkFlags.NotCalibrated);
        ReadGaps(pass);
        int gaps = pass.Count - 1;
        int stopRow = RowWithGap(pass, direction.Scatter.StopGap);
        bool offPace;
        if (stopRow < 0)
        {
            offPace = direction.Pace.IsOffPace(pass, _distancesMm, _gapsMs, noiseMm, line.IsUnexplained);
        }
        else if (pass.IsComplete && direction.Scatter.IsStopProven)
        {
            offPace = !LeaveOutStop(stopRow, spacing, noiseMm);
            _walk.Flags |= WalkFlags.StopLeftOut;
            gaps--;
        }
        else
        {
            // The stop is only suspected, or a single gap would be left, with nothing to check it by.
            offPace = true;
        }

        _walk.Flags |= pass.IsDisturbed || offPace ? WalkFlags.Unsteady : 0;
        _walk.SpeedMmS = _timesMs[pass.Count - 1] - _timesMs[0] >= Walk.NotHeard
            ? 0
            : SpeedEstimator.SpeedMmS(_meanGapsMs, _gapsMs, gaps, rhoMilli, spacing.CUmS);
    }

    /// <summary>Finds each firing's distance and true time, and the mean gaps between them. Returns the flags that follow.</summary>
    private int DateFirings(Pass pass, Spacing spacing, int noiseMm)
    {
        int flags = 0;
        int unheardMm = -1;
        bool mayBeDusk = true;
        for (int i = 0; i < pass.Count; i++)
        {
            int rank = pass.RankOf(i);
            _distancesMm[i] = spacing.DistanceMm(rank);
            flags |= pass.Firings[i].IsUncertain ? WalkFlags.TimingUncertain : 0;
            mayBeDusk &= pass.Firings[i].Span > 0 && (duskPlaces & (1 << pass.Firings[i].Place)) != 0;
            if (i > 0)
            {
                // Where a middle sensor is missing, its two gaps merge.
                int previous = pass.RankOf(i - 1);
                _meanGapsMs[i - 1] = spacing.ElapsedMs(rank) - spacing.ElapsedMs(previous);
                unheardMm = rank - previous > 1 ? spacing.DistanceMm(rank - 1) : unheardMm;
            }
        }

        bool wary = Bursts.IsAssumed || CrowdedMs >= pass.Firings[0].AtMs;
        flags |= _repair.Date(pass, _distancesMm, unheardMm, wary, noiseMm, _timesMs) | (mayBeDusk ? WalkFlags.TimingUncertain : 0);
        _walk.StartMs = pass.Firings[0].AtMs + _timesMs[0];
        for (int place = 0; place < pass.Sensors; place++)
        {
            _walk.AtMs[place] = Walk.NotHeard;
        }

        for (int i = 0; i < pass.Count; i++)
        {
            _walk.AtMs[pass.Firings[i].Place] = _timesMs[i] - _timesMs[0];
        }

        return flags;
    }

    private void ReadGaps(Pass pass)
    {
        for (int row = 0; row < Spacing.MaxGaps; row++)
        {
            _gapsMs[row] = row + 1 < pass.Count ? _timesMs[row + 1] - _timesMs[row] : 0;
        }
    }

    /// <summary>Which of the pass's gaps holds that gap of the line, or -1.</summary>
    private static int RowWithGap(Pass pass, int gap)
    {
        for (int row = 0; gap != GapScatter.NoGap && row < pass.Count - 1; row++)
        {
            if (pass.RankOf(row) <= gap && gap < pass.RankOf(row + 1))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>Takes one of three rows out of the estimate. Returns whether the walk kept its pace, but for a short stop there.</summary>
    private bool LeaveOutStop(int stopRow, Spacing spacing, int noiseMm)
    {
        int stopMs = _gapsMs[stopRow];
        int stopMeanMs = _meanGapsMs[stopRow];
        for (int row = stopRow; row < Spacing.MaxGaps - 1; row++)
        {
            _gapsMs[row] = _gapsMs[row + 1];
            _meanGapsMs[row] = _meanGapsMs[row + 1];
        }

        int firstMm = (int)(_meanGapsMs[0] * spacing.CUmS / 1_000_000);
        int secondMm = (int)(_meanGapsMs[1] * spacing.CUmS / 1_000_000);
        long expectedMs = (long)stopMeanMs * (_gapsMs[0] + _gapsMs[1]) / Integers.Max(_meanGapsMs[0] + _meanGapsMs[1], 1);
        int misfitMm = PaceJudge.MisfitMm(_gapsMs[0], _gapsMs[1], firstMm, secondMm);
        return Integers.Abs(misfitMm) <= PaceJudge.LimitMm(firstMm + secondMm, 2, noiseMm)
            && stopMs > expectedMs / 2 && stopMs < expectedMs + LongestHabitualStopMs;
    }
}
