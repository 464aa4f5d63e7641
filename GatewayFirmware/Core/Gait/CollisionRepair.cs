namespace GatewayFirmware.Gait;

/// <summary>
/// Dates the firings of a pass whose bursts jammed one another. A burst that lacks copies began a whole number of periods
/// before its first copy heard. This picks those numbers so that the neighbours' bursts explain the most missing copies,
/// and, between equal explanations, so that the pace is steadiest.
/// </summary>
internal sealed class CollisionRepair
{
    private const int FrameUs = 70_000;

    /// <summary>Five copies at the usual period, from the first one's start to the last one's end.</summary>
    private const int UsualBurstUs = 513_000;

    /// <summary>Time stamps jitter and frames differ in length, so overlaps are judged both this much shorter and this much longer.</summary>
    private const int MarginUs = 10_000;

    // Costs are about twenty times the negative log of a probability.
    private const int CostLostInClearAir = 80;
    private const int MaxCostOfPace = 120;
    private const int CostOutOfOrder = 100_000;

    /// <summary>A receiver may keep the stronger of two signals. That is one event however many copies it saves.</summary>
    private const int CostHeardThroughJam = 90;

    private const int CostPerCopyThroughJam = 10;

    /// <summary>A middle firing is off a steady pace by about this much, or by this share of the line's noise if that is more.</summary>
    private const int LeastPaceErrorMm = 75;

    private const int PaceErrorPercent = 125;

    /// <summary>Where a middle sensor went unheard, its burst may still have jammed the air this far from its expected place.</summary>
    private const int UnheardSlackMm = 170;

    private readonly int[] _heardUs = new int[Pass.MaxSensors];
    private readonly int[] _startUs = new int[Pass.MaxSensors];
    private readonly int[] _endUs = new int[Pass.MaxSensors];
    private readonly int[] _lostBefore = new int[Pass.MaxSensors];
    private LineFiring[] _firings = new LineFiring[0];
    private int[] _distancesMm = new int[0];
    private int _last;
    private int _unheardMm;
    private int _paceErrorMm;

    /// <summary>Copies that the last <see cref="AirCost()"/> found lost in clear air.</summary>
    private int _unexplained;

    /// <summary>No burst of the last pass lacked a copy at either end.</summary>
    public bool WasWhole;

    /// <param name="pass">Three or four firings.</param>
    /// <param name="distancesMm">Each firing's distance along the walk.</param>
    /// <param name="unheardMm">The same for a middle sensor that was not heard, or -1.</param>
    /// <param name="wary">The bursts' length is unproven, or a stranger was on the air, so only a close fit is believed.</param>
    /// <param name="noiseMm">The standard deviation of a firing point.</param>
    /// <param name="timesMs">Receives each firing's time, in ms after the first copy heard of the first; it may be negative.</param>
    /// <returns>The walk's flags that follow from this.</returns>
    public int Date(Pass pass, int[] distancesMm, int unheardMm, bool wary, int noiseMm, int[] timesMs)
    {
        _paceErrorMm = Integers.Max(LeastPaceErrorMm, noiseMm * PaceErrorPercent / 100);
        _firings = pass.Firings;
        _distancesMm = distancesMm;
        _unheardMm = unheardMm;
        _last = pass.Count - 1;

        WasWhole = true;
        bool single = true;
        bool close = false;
        for (int i = 0; i <= _last; i++)
        {
            _heardUs[i] = (int)(_firings[i].AtMs - _firings[0].AtMs) * 1000;
            Shift(i, 0);
            WasWhole &= Missing(i) == 0;
            single &= _firings[i].Span == 1;
            close |= i > 0 && _heardUs[i] - _heardUs[i - 1] < UsualBurstUs * (pass.RankOf(i) - pass.RankOf(i - 1));
        }

        int flags = WasWhole ? 0 : Repair(wary, timesMs);
        if (WasWhole)
        {
            Read(timesMs);
        }

        // A receiver that drops repeats hides whether bursts this close have collided.
        return flags | (single && close ? WalkFlags.TimingUncertain : 0);
    }

    private int Repair(bool wary, int[] timesMs)
    {
        // Start from what plain collisions leave: the first burst's head and the last one's tail.
        Shift(_last, Missing(_last));
        int cost = Search(0, _last);
        int shifted = 0;
        for (int i = 0; i <= _last; i++)
        {
            Shift(i, cost < CostOutOfOrder ? _lostBefore[i] : 0);
            shifted += _lostBefore[i];
        }

        Read(timesMs);

        // One copy lost by chance moves the speed little. With more, or a repair that leaves a wild pace,
        // the bursts may not be what they are thought to be.
        bool misfits = AirCost() > 0;
        bool guessed = cost >= CostOutOfOrder || _unexplained > 1 || (wary && (misfits || _unheardMm >= 0))
            || (shifted > 0 && PaceCost() >= (wary ? MaxCostOfPace / 3 : MaxCostOfPace));
        return (shifted > 0 ? WalkFlags.Repaired : 0) | (guessed || OneCopyDecides(cost) ? WalkFlags.TimingUncertain : 0);
    }

    private void Read(int[] timesMs)
    {
        for (int i = 0; i <= _last; i++)
        {
            timesMs[i] = (_heardUs[i] / 1000) - (((_lostBefore[i] * _firings[i].PeriodUs) + 500) / 1000);
        }
    }

    /// <summary>
    /// Whether a period is over a tenth of the walk, and one copy lost by chance would let an outer burst begin a period off
    /// at a pace no less steady.
    /// Most fast walks pass, because the neighbour's lost copies bear the time out; flagging them all would make the rest read low.
    /// </summary>
    private bool OneCopyDecides(int cost)
    {
        bool decides = false;
        if (_startUs[_last] - _startUs[0] < 10 * _firings[_last].PeriodUs)
        {
            for (int end = 0; end <= _last; end += _last)
            {
                int kept = _lostBefore[end];
                for (int lost = Integers.Max(kept - 1, 0); lost <= Integers.Min(kept + 1, Missing(end)); lost++)
                {
                    Shift(end, lost);
                    decides |= lost != kept && Search(1, _last - 1) <= cost + CostLostInClearAir;
                }

                Shift(end, kept);
            }
        }

        return decides;
    }

    /// <summary>Places the middle bursts for a steady pace, then improves the bursts in that range, one at a time.</summary>
    private int Search(int from, int to)
    {
        for (int i = 1; i < _last; i++)
        {
            int periodUs = _firings[i].PeriodUs;
            Shift(i, Integers.Clamp((_heardUs[i] - ExpectedUs(_distancesMm[i]) + (periodUs / 2)) / periodUs, 0, Missing(i)));
        }

        int best = AirCost() + PaceCost();
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int i = to; i >= from; i--)
            {
                int kept = _lostBefore[i];
                int tried = kept;
                for (int lost = 0; lost <= Missing(i); lost++)
                {
                    if (lost == tried)
                    {
                        continue;
                    }

                    Shift(i, lost);
                    int cost = PaceCost();
                    cost += cost > best ? 0 : AirCost();
                    if (cost < best || (cost == best && lost < kept))
                    {
                        improved |= cost < best;
                        best = cost;
                        kept = lost;
                    }
                }

                Shift(i, kept);
            }
        }

        return best;
    }

    private int AirCost()
    {
        int shortCost = AirCost(-MarginUs, out _unexplained);
        if (shortCost == 0)
        {
            return 0;
        }

        int longCost = AirCost(MarginUs, out int unexplained);
        _unexplained = longCost < shortCost ? unexplained : _unexplained;
        return Integers.Min(shortCost, longCost);
    }

    private int AirCost(int marginUs, out int unexplained)
    {
        int cost = 0;
        unexplained = 0;
        for (int i = 0; i <= _last; i++)
        {
            int jammed = 0;
            for (int other = 0; other <= _last; other++)
            {
                jammed |= other == i ? 0 : CopiesWithin(i, _startUs[other] - marginUs, _endUs[other] + marginUs);
            }

            int heard = ((1 << _firings[i].Span) - 1) << _lostBefore[i];
            int lost = ((1 << _firings[i].Sent) - 1) & ~heard & ~jammed;
            unexplained += Integers.BitCount(lost == 0 || _unheardMm < 0 ? lost : lost & ~JammedByUnheard(i));
            cost += (heard & jammed) == 0 ? 0 : CostHeardThroughJam + (Integers.BitCount(heard & jammed) * CostPerCopyThroughJam);
        }

        return cost + (unexplained * CostLostInClearAir);
    }

    private int JammedByUnheard(int i) =>
        CopiesWithin(i, ExpectedUs(_unheardMm - UnheardSlackMm), ExpectedUs(_unheardMm + UnheardSlackMm) + _endUs[i] - _startUs[i]);

    /// <summary>A bit for each copy of burst <paramref name="i"/> that is on the air at some time in the interval.</summary>
    private int CopiesWithin(int i, int fromUs, int untilUs)
    {
        if (fromUs >= _endUs[i] || untilUs <= _startUs[i])
        {
            return 0;
        }

        int periodUs = _firings[i].PeriodUs;
        int sinceUs = fromUs - FrameUs - _startUs[i];
        int first = sinceUs < 0 ? 0 : (sinceUs / periodUs) + 1;
        int end = Integers.Min((untilUs - _startUs[i] + periodUs - 1) / periodUs, _firings[i].Sent);
        return end <= first ? 0 : (1 << end) - (1 << first);
    }

    private int PaceCost()
    {
        int cost = 0;
        long elapsedUs = _startUs[_last] - _startUs[0];
        for (int i = 1; i <= _last; i++)
        {
            if (_startUs[i] <= _startUs[i - 1])
            {
                // Bursts of one length are first heard in the order in which they began.
                return CostOutOfOrder;
            }
        }

        for (int i = 1; i < _last; i++)
        {
            long offMm = (long)(_startUs[i] - ExpectedUs(_distancesMm[i])) * (_distancesMm[_last] - _distancesMm[0]) / elapsedUs;
            long paceCost = 10 * offMm * offMm / (_paceErrorMm * _paceErrorMm);
            cost += paceCost < MaxCostOfPace ? (int)paceCost : MaxCostOfPace;
        }

        return cost;
    }

    /// <summary>When a steady walker between the outer firings is at that distance.</summary>
    private int ExpectedUs(int distanceMm) => _startUs[0]
        + (int)((long)(_startUs[_last] - _startUs[0]) * (distanceMm - _distancesMm[0]) / (_distancesMm[_last] - _distancesMm[0]));

    private int Missing(int i) => _firings[i].Sent - _firings[i].Span;

    private void Shift(int i, int lostBefore)
    {
        _lostBefore[i] = lostBefore;
        _startUs[i] = _heardUs[i] - (lostBefore * _firings[i].PeriodUs);
        _endUs[i] = _startUs[i] + ((_firings[i].Sent - 1) * _firings[i].PeriodUs) + FrameUs;
    }
}
