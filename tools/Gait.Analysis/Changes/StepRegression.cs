using Gait.Analysis.Common;

namespace Gait.Analysis.Changes;

/// <summary>
/// A run of days, ready to have steps and ramps fitted to it by weighted least squares. Each scale has a level of its own,
/// so only speeds measured in the same way are compared, and a change of scale is never a change in the person.
/// </summary>
internal sealed class StepRegression
{
    private readonly ArraySegment<WalkingDay> _days;

    // For each scale, the sums over the days from each index to the end.
    private readonly List<Sums[]> _tails = [];

    /// <param name="days">In order.</param>
    /// <param name="noise">Gives each day's weight.</param>
    /// <param name="limitSd">How far from its scale's level a day may count, in SDs.</param>
    public StepRegression(ArraySegment<WalkingDay> days, Noise noise, double limitSd = double.PositiveInfinity)
    {
        _days = days;
        Dictionary<SpeedScale, List<(int Index, ScaleMean Walks, double Weight)>> scales = [];
        for (int i = 0; i < days.Count; i++)
        {
            foreach (ScaleMean walks in days[i].Scales)
            {
                if (!scales.TryGetValue(walks.Scale, out var cells))
                {
                    scales[walks.Scale] = cells = [];
                }

                cells.Add((i, walks, (double)walks.N / days[i].N / noise.VarianceOf(days[i].N)));
            }
        }

        foreach (var cells in scales.Values.Where(cells => cells.Count > 1))
        {
            double level = cells.Sum(cell => cell.Weight * cell.Walks.Mean) / cells.Sum(cell => cell.Weight);
            var tails = new Sums[days.Count + 1];
            foreach ((int index, ScaleMean walks, double weight) in cells)
            {
                double limit = limitSd * Math.Sqrt(noise.VarianceOf(walks.N));
                double y = Math.Clamp(walks.Mean - level, -limit, limit);
                double t = days[index].Number - days[0].Number;
                tails[index] = new Sums(weight, weight * t, weight * t * t, weight * y, weight * t * y);
            }

            for (int i = days.Count - 1; i >= 0; i--)
            {
                tails[i] = tails[i].Plus(tails[i + 1]);
            }

            _tails.Add(tails);
        }
    }

    public int Count => _days.Count;

    public WalkingDay this[int index] => _days[index];

    /// <summary>A change that is whole from the day at <paramref name="start"/> on.</summary>
    public Contrast Step(int start) => Ramp(start, start);

    /// <summary>
    /// A change that grows evenly from the day at <paramref name="start"/> to that at <paramref name="whole"/>.
    /// </summary>
    public Contrast Ramp(int start, int whole)
    {
        // The regressor x is 0 before the ramp, (t - origin) / length on it, and 1 after it.
        double origin = _days[start].Number - _days[0].Number - 1;
        double length = _days[whole].Number - _days[start].Number + 1;
        double score = 0;
        double precision = 0;
        foreach (Sums[] tails in _tails)
        {
            Sums all = tails[0];
            Sums after = tails[whole];
            Sums on = tails[start].Minus(after);
            double x = ((on.T - (origin * on.W)) / length) + after.W;
            double xx = ((on.TT - (2 * origin * on.T) + (origin * origin * on.W)) / (length * length)) + after.W;
            double xy = ((on.TY - (origin * on.Y)) / length) + after.Y;
            score += xy - (x * all.Y / all.W);
            precision += xx - (x * x / all.W);
        }

        return new Contrast(score, Math.Max(0, precision));
    }

    /// <summary>Weighted sums of 1, of the day number t, and of the speed y less its scale's level.</summary>
    private readonly record struct Sums(double W, double T, double TT, double Y, double TY)
    {
        public Sums Plus(Sums other) => new(W + other.W, T + other.T, TT + other.TT, Y + other.Y, TY + other.TY);

        public Sums Minus(Sums other) => new(W - other.W, T - other.T, TT - other.TT, Y - other.Y, TY - other.TY);
    }
}
