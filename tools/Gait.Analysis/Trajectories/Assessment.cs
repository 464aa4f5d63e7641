using Gait.Analysis.Common;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Trajectories;

/// <summary>
/// One day's timed walks, such as a therapist's, beside the home's own speeds of the three weeks around it (the paper's section 6.3).
/// </summary>
/// <param name="Date">The local day of the test.</param>
/// <param name="Walks">How many walks were timed.</param>
/// <param name="Speed">Their mean, in m/s.</param>
/// <param name="LineSpeed">The mean of the line's daily means; null with too few walks.</param>
/// <param name="PathSpeed">The mean of the measured paths' weekly speeds; null with none.</param>
internal sealed record Assessment(LocalDate Date, int Walks, double Speed, double? LineSpeed, double? PathSpeed)
{
    private const int ReachDays = 10;
    private const int LeastLineWalks = 10;

    /// <param name="timed">Each walk's time and its speed in m/s.</param>
    /// <param name="observations">The home's data.</param>
    /// <param name="trajectories">Its paths.</param>
    public static Assessment[] Of(IEnumerable<(long UtcMs, double Speed)> timed, Observations observations, TrajectoriesResult trajectories) =>
    [
        .. timed.GroupBy(walk => observations.Calendar.DateOf(walk.UtcMs), walk => walk.Speed).OrderBy(day => day.Key).Select(day =>
        {
            bool IsNear(LocalDate date) => Math.Abs(Period.DaysBetween(day.Key, date)) <= ReachDays;

            UsableWalk[] near = [.. observations.Walks.Where(walk => IsNear(walk.Date))];
            double? line = near.Length < LeastLineWalks ? null : near.GroupBy(walk => walk.Date, walk => walk.Speed).Average(one => one.Mean());
            double? paths = trajectories.Trajectories.Where(path => path.Predefined).SelectMany(path => path.Weeks)
                .Where(week => IsNear(week.Week.PlusDays(3))).Average(week => week.Speed?.Value);
            return new Assessment(day.Key, day.Count(), day.Average(), line, paths);
        }),
    ];
}
