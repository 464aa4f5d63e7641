namespace Gait.Analysis.Daily;

/// <param name="Day">The middle of its walks, in days from the first walk.</param>
/// <param name="Speed">In m/s.</param>
/// <param name="Variance">Of its own noise: 1 for a week with the usual number of walks.</param>
/// <param name="Setup">The set-up of the line that measured it.</param>
internal readonly record struct WeekMean(double Day, double Speed, double Variance, int Setup);
