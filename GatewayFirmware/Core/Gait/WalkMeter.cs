using GatewayFirmware.Time;

namespace GatewayFirmware.Gait;

/// <summary>Turns a pass into a walk: repairs its times, estimates its speed, judges it and learns from it.</summary>
/// <param name="line">What is known of the line.</param>
/// <param name="rhoMilli">ρ in thousandths.</param>
/// <param name="duskPlaces">A bit for each place whose address is also another line sensor's dusk code.</param>
/// <param name="counters">Counts the passes that give no walk.</param>
/// <param name="sink">Takes the walks.</param>
internal sealed class WalkMeter(ShapeWatch line, int rhoMilli, int duskPlaces, WalkCounters counters, IWalkSink sink) : IPassSink
{
    public const int MinSpeedMmS = 100;
    public const int MaxSpeedMmS = 2500;

    /// <summary>Passes that gave no walk, or one that the analyses leave out.</summary>
    public readonly LossShare LeftOut = new(50);

    /// <summary>Those of them whose bursts lacked copies.</summary>
    public readonly LossShare Jammed = new(25);

    public readonly BurstLength Bursts = new();

    /// <summary>The last firing whose burst may have been cut by one from outside the line.</summary>
    public long CrowdedMs = Moment.LongAgo;

    private readonly CollisionRepair _repair = new();
    private readonly Walk _walk = new();
    private readonly int[] _distancesMm = new int[Pass.Sensors];
    private readonly int[] _timesMs = new int[Pass.Sensors];
    private readonly int[] _meanGapsMs = new int[Spacing.Gaps];
    private readonly int[] _gapsMs = new int[Spacing.Gaps];

    public bool OnPass(Pass pass)
    {
        Way way = pass.Direction > 0 ? line.Forward : line.Return;
        Bursts.Check(pass);
        Measure(pass, way);
        if (_walk.SpeedMmS < MinSpeedMmS && pass.Count == Pass.Sensors && (_walk.Flags & WalkFlags.Unsteady) != 0)
        {
            // Somebody stood under the first sensor for long, and then walked.
            pass.DropFirst();
            Measure(pass, way);
            _walk.Flags |= WalkFlags.Unsteady;
        }

        bool isWalk = _walk.SpeedMmS >= MinSpeedMmS && _walk.SpeedMmS <= MaxSpeedMmS;
        bool steady = isWalk && (_walk.Flags & WalkFlags.Unsteady) == 0;
        bool certain = (_walk.Flags & WalkFlags.TimingUncertain) == 0;
        LeftOut.Count(!steady || !certain);
        Jammed.Count(!certain && !_repair.WasWhole);
        if (!isWalk)
        {
            counters.OutOfRange++;
            return false;
        }

        if (steady && certain)
        {
            way.NoteSpeed(_walk.SpeedMmS);
        }

        if (pass.Count == Pass.Sensors && !pass.IsDisturbed && certain)
        {
            if (steady)
            {
                way.Spacing.LearnPace(_timesMs[Spacing.Gaps] - _timesMs[0]);
            }

            line.Learn(way, _gapsMs, steady);
        }

        sink.OnWalk(_walk);
        return steady;
    }

    public void OnPartialPass(bool jammed)
    {
        counters.Partial++;
        LeftOut.Count(true);
        Jammed.Count(jammed);
    }

    private void Measure(Pass pass, Way way)
    {
        Spacing spacing = way.Spacing;
        int flags = spacing.IsCalibrated ? 0 : WalkFlags.NotCalibrated;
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
        flags |= _repair.Date(pass, _distancesMm, unheardMm, wary, _timesMs) | (mayBeDusk ? WalkFlags.TimingUncertain : 0);
        for (int place = 0; place < Pass.Sensors; place++)
        {
            _walk.AtMs[place] = Walk.NotHeard;
        }

        int gaps = pass.Count - 1;
        for (int i = 0; i <= gaps; i++)
        {
            _walk.AtMs[pass.Firings[i].Place] = _timesMs[i] - _timesMs[0];
            if (i > 0)
            {
                _gapsMs[i - 1] = _timesMs[i] - _timesMs[i - 1];
            }
        }

        bool offPace = way.Pace.IsOffPace(pass, _distancesMm, _gapsMs, line.IsUnexplained);
        _walk.StartMs = pass.Firings[0].AtMs + _timesMs[0];
        _walk.Direction = pass.Direction;
        _walk.Flags = flags | (pass.IsDisturbed || offPace ? WalkFlags.Unsteady : 0);
        _walk.SpeedMmS = _timesMs[gaps] - _timesMs[0] >= Walk.NotHeard
            ? 0
            : SpeedEstimator.SpeedMmS(_meanGapsMs, _gapsMs, gaps, rhoMilli, spacing.CUmS);
    }
}
