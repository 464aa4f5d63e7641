using Gait.Model.Homes;
using NodaTime;

namespace Gait.Simulation.Homes;

/// <summary>Plays a resident's days, one at a time: getting up, going from room to room, going out, and the night.</summary>
internal sealed class DailyRoutine(Resident resident, Home home, long startUtcMs, int seed)
{
    private const double HourMs = TimeSpan.MillisecondsPerHour;
    private const double AtHomeAwakeMs = 14.5 * HourMs;
    private const double CrossingShare = 0.6;
    private const double ShortestStayMs = 15_000;
    private const double ShortestMotionGapMs = 10_000;
    private const double NightTripChance = 0.6;

    // A trip's pace is not the same in every stretch, and some trips begin with a pause out of the sensors' sight.
    private const double StretchLogSd = 0.08;
    private const double DawdleChance = 0.25;
    private const double DawdleMs = 4000;

    private readonly FloorPlan _plan = new(home);
    private readonly SeededRandom _random = new(seed, "resident");
    private readonly List<Movement> _today = [];
    private double _nowMs;
    private double _dayOffsetCmS;

    private Place Here { get => field ??= _plan.Bed; set; }

    public IEnumerable<Movement> Forever()
    {
        LocalDate date = Instant.FromUnixTimeMilliseconds(startUtcMs).InZone(home.Zone).Date.PlusDays(-1);
        _nowMs = At(date, 0);
        for (; ; date = date.PlusDays(1))
        {
            _today.Clear();
            Play(date);
            foreach (Movement movement in _today)
            {
                yield return movement;
            }
        }
    }

    private void Play(LocalDate date)
    {
        _dayOffsetCmS = _random.Gaussian(0, resident.BetweenDaysSdCmS);
        if (_random.Chance(NightTripChance))
        {
            _nowMs = Math.Max(_nowMs, At(date, _random.Between(1, 5)));
            GoTo(_plan.Places[1]);
            Stay(_random.Between(2, 6) * 60_000);
            GoTo(_plan.Bed);
        }

        _nowMs = Math.Max(_nowMs, At(date, _random.Gaussian(7, 0.5, 5.5, 8.5)));
        if (_random.Chance(resident.OutingChance))
        {
            PotterUntil(At(date, _random.Between(9.5, 15)));
            GoOut(_random.Between(1, 3) * HourMs);
        }

        PotterUntil(At(date, _random.Gaussian(22.5, 0.4, 21, 23.7)));
        GoTo(_plan.Bed);
    }

    private void PotterUntil(double endMs)
    {
        double meanStayMs = AtHomeAwakeMs * CrossingShare / resident.WalksPerDay;
        while (true)
        {
            double stayMs = ShortestStayMs + _random.Wait(Math.Max(meanStayMs - ShortestStayMs, 1));
            if (_nowMs + stayMs >= endMs)
            {
                Stay(Math.Max(endMs - _nowMs, ShortestStayMs));
                return;
            }

            Stay(stayMs);
            bool cross = _random.Chance(CrossingShare);
            GoTo(_random.OneOf([.. _plan.Places.Where(place => _plan.CrossesLine(Here, place) == cross)]));
        }
    }

    private void Stay(double stayMs)
    {
        double endMs = _nowMs + stayMs;
        double meanWaitMs = Math.Max((AtHomeAwakeMs / resident.MotionsPerDay) - ShortestMotionGapMs, 1);
        while (resident.MotionsPerDay > 0 && (_nowMs += ShortestMotionGapMs + _random.Wait(meanWaitMs)) < endMs)
        {
            Show(Here);
        }

        _nowMs = endMs;
    }

    private void GoOut(double awayMs)
    {
        GoTo(_plan.Entrance);
        ShutDoor();
        _nowMs += awayMs;
        Show(_plan.Entrance);
        ShutDoor();
        GoTo(_plan.Places[^1]);
    }

    private void ShutDoor()
    {
        _nowMs += _random.Between(4000, 12_000);
        Show(_plan.Entrance, active: false);
    }

    private void GoTo(Place goal)
    {
        if (goal == Here)
        {
            return;
        }

        double usualCmS = resident.SpeedCmS(Math.Max(_nowMs - startUtcMs, 0) / TimeSpan.MillisecondsPerDay) + _dayOffsetCmS;
        double speedCmS = _random.Gaussian(usualCmS, resident.BetweenWalksSdCmS, 15, 240);
        int direction = goal.AlongCm > Here.AlongCm ? 1 : -1;
        if (Here != _plan.Entrance)
        {
            Show(Here);
        }

        _nowMs += _random.Chance(DawdleChance) ? _random.Wait(DawdleMs) : 0;
        IEnumerable<Place> onTheWay = _plan.Places
            .Where(place => place.AsideCm == 0 && (place.AlongCm - Here.AlongCm) * (goal.AlongCm - place.AlongCm) > 0)
            .OrderBy(place => direction * place.AlongCm);
        foreach (Place next in (Place[])[.. onTheWay, goal])
        {
            WalkLeg(next, speedCmS, direction);
        }
    }

    private void WalkLeg(Place next, double speedCmS, int direction)
    {
        if (home.Line is not null && _plan.CrossesLine(Here, next))
        {
            var start = new Place(null, direction > 0 ? _plan.LineStartCm : _plan.LineEndCm, 0);
            Walk(start, speedCmS);
            double lengthCm = _plan.LineEndCm - _plan.LineStartCm;
            var pass = new Pass((long)_nowMs, speedCmS, direction);
            if (_random.Chance(resident.StopShare))
            {
                pass = pass with { StopAtCm = _random.Between(0.1, 0.8) * lengthCm, StopMs = (int)_random.Between(1000, 6000) };
            }

            _today.Add(pass);
            _nowMs += (1000 * lengthCm / speedCmS) + pass.StopMs;
            Here = start with { AlongCm = start.AlongCm + (direction * lengthCm) };
        }

        Walk(next, speedCmS);
        Show(next);
    }

    private void Walk(Place next, double speedCmS)
    {
        _nowMs += 1000 * Here.DistanceCm(next) / speedCmS * Math.Exp(_random.Gaussian(0, StretchLogSd));
        Here = next;
    }

    private void Show(Place place, bool active = true)
    {
        // An unwatched place still marks the time, so that a home without sensors reaches the end of its days.
        _today.Add(place.Sensor is null ? new IdleTime((long)_nowMs) : new Motion((long)_nowMs, place.Sensor, active));
    }

    private double At(LocalDate date, double hour) =>
        date.AtMidnight().PlusMilliseconds((long)(hour * HourMs)).InZoneLeniently(home.Zone).ToInstant().ToUnixTimeMilliseconds();
}

/// <summary>Time passing with nobody in view of a sensor. At either end of a script it lengthens the recording.</summary>
internal sealed record IdleTime(long UtcMs) : Movement(UtcMs);
