using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>Works out when a pass crosses each line sensor's view.</summary>
internal sealed class LineOptics
{
    /// <summary>From where a walker enters a narrowed view to where the whole body has left it.</summary>
    private const double ViewCm = 50;

    private readonly SensorModel _model;
    private readonly SensorLine _line;
    private readonly SeededRandom _random;
    private readonly double[] _forwardCm;
    private readonly double[] _returnCm;

    public LineOptics(SensorModel model, SensorLine line, int seed)
    {
        _model = model;
        _line = line;
        _random = new SeededRandom(seed, "line");
        IReadOnlyList<double> positionsCm = model.TruePositionsCm ?? line.PositionsCm;
        _forwardCm = [.. positionsCm.Select(cm => cm - model.ReachCm + _random.Gaussian(0, model.PlacementSdCm))];
        _returnCm = [.. positionsCm.Select(cm => cm + model.ReachCm + _random.Gaussian(0, model.PlacementSdCm))];
    }

    /// <summary>A walker who leaves a view sets the sensor off again. An X10 sensor is still blind then.</summary>
    public bool NoticesLeaving { get; init; }

    /// <summary>The sensors that notice the pass, each as often as the walker enters its view. Dead time comes later.</summary>
    public IEnumerable<Motion> Triggers(Pass pass)
    {
        double msPerCm = 1000 / pass.SpeedCmS;
        for (int i = 0; i < _line.Sensors.Count; i++)
        {
            double outCm = FiringPointCm(pass.UtcMs, pass.Direction, i, pass.Direction);
            if (outCm > pass.TurnAtCm)
            {
                continue;
            }

            if (_random.Chance(_model.FiringProbability))
            {
                foreach (double cm in Crossings(outCm).Where(cm => !(cm > pass.TurnAtCm)))
                {
                    int stoppedMs = pass.TurnAtCm is null && cm > pass.StopAtCm ? pass.StopMs : 0;
                    yield return new Motion(pass.UtcMs + stoppedMs + (long)Math.Round(cm * msPerCm), _line.Sensors[i]);
                }
            }

            if (pass.TurnAtCm is double turnCm && _random.Chance(_model.FiringProbability))
            {
                double walkedCm = turnCm + Math.Max(turnCm - FiringPointCm(pass.UtcMs, pass.Direction, i, -pass.Direction), 0);
                yield return new Motion(pass.UtcMs + pass.StopMs + (long)Math.Round(walkedCm * msPerCm), _line.Sensors[i]);
            }
        }
    }

    public IEnumerable<Motion> Triggers(Track track)
    {
        for (int i = 0; i < _line.Sensors.Count; i++)
        {
            double pointCm = FiringPointCm(track.UtcMs, track.Direction, i, track.Direction);
            if (_random.Chance(_model.FiringProbability))
            {
                foreach (double reachedMs in Crossings(pointCm).Select(track.ReachesMs).OfType<double>())
                {
                    yield return new Motion(track.UtcMs + (long)Math.Round(reachedMs), _line.Sensors[i]);
                }
            }
        }
    }

    private double[] Crossings(double pointCm) => NoticesLeaving ? [pointCm, pointCm + ViewCm] : [pointCm];

    // Measured from the tape mark at which the pass begins, in its direction.
    private double FiringPointCm(long utcMs, int direction, int sensor, int heading)
    {
        double pointCm = _random.Gaussian((heading > 0 ? _forwardCm : _returnCm)[sensor], _model.PositionNoiseCm)
            + _model.Moves.Where(move => move.Place == sensor && move.UtcMs <= utcMs).Sum(move => move.Cm);
        return direction > 0 ? pointCm - _line.PositionsCm[0] : _line.PositionsCm[^1] - pointCm;
    }
}
