using Gait.Analysis.Common;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Trajectories;

/// <summary>One route in one direction, and what its trips show.</summary>
/// <param name="Name">The home file's name for it, or its sensors.</param>
/// <param name="Predefined">True for a path of the home file, false for a route found in the data.</param>
/// <param name="Sensors">In walking order.</param>
/// <param name="LengthM">Null where the home file gives none.</param>
/// <param name="RestS">The rest time at which the events were cut.</param>
internal sealed record Trajectory(string Name, bool Predefined, IReadOnlyList<string> Sensors, double? LengthM, int RestS)
{
    /// <summary>The trips.</summary>
    public int N { get; init; }

    /// <summary>The three models, over the whole recording.</summary>
    public IReadOnlyList<DurationFit> Fits { get; init; } = [];

    public DurationModel? BestByAic => Fits.MinBy(fit => fit.Aic)?.Model;

    public DurationModel? BestByBic => Fits.MinBy(fit => fit.Bic)?.Model;

    /// <summary>The time that a plain walk took, over the whole recording.</summary>
    public Estimate? DurationS { get; init; }

    /// <summary>In m/s.</summary>
    public Estimate? Speed => SpeedOf(DurationS);

    /// <summary>Only the weeks with enough trips.</summary>
    public IReadOnlyList<TrajectoryWeek> Weeks { get; init; } = [];

    public HalvesTest? Change => HalvesTest.Of([.. Weeks.Select(week => week.DurationS.Value)]);

    public IReadOnlyList<DurationBin> Histogram { get; init; } = [];

    /// <param name="trips">In time order.</param>
    /// <param name="calendar">Gives the local weeks.</param>
    public Trajectory FittedTo(IReadOnlyList<Trip> trips, LocalCalendar calendar)
    {
        double[] durationsS = DurationsOf(trips);
        DurationBin[] bins = DurationBin.Of(durationsS);
        if (trips.Count < RouteFinder.FewestInWeek)
        {
            return this with { N = trips.Count, Histogram = bins };
        }

        DurationFit[] fits = [.. Enum.GetValues<DurationModel>().Select(model => DurationFitter.Fit(model, bins))];
        IEnumerable<TrajectoryWeek?> weeks = calendar.ByWeek(trips, trip => trip.UtcMs)
            .Where(week => week.Items.Count >= RouteFinder.FewestInWeek)
            .Select(week => WeekOf(week.Monday, week.Items));
        return this with
        {
            N = trips.Count,
            Histogram = bins,
            Fits = fits,
            DurationS = WalkDuration.Of(fits.Single(fit => fit.Model == DurationModel.PoissonNormal), durationsS),
            Weeks = [.. weeks.OfType<TrajectoryWeek>()],
        };
    }

    private static double[] DurationsOf(IEnumerable<Trip> trips) => [.. trips.Select(trip => trip.DurationMs / 1000.0)];

    private TrajectoryWeek? WeekOf(LocalDate monday, List<Trip> trips)
    {
        double[] durationsS = DurationsOf(trips);
        DurationBin[] bins = DurationBin.Of(durationsS);
        DurationFit fit = DurationFitter.Fit(DurationModel.PoissonNormal, bins);
        return WalkDuration.Of(fit, durationsS) is { } duration
            ? new TrajectoryWeek(monday, trips.Count, fit.Alpha, fit.Lambda, LengthM / fit.Lambda, duration, SpeedOf(duration))
            : null;
    }

    private Estimate? SpeedOf(Estimate? durationS) => LengthM is { } length && durationS is not null
        ? new Estimate(length / durationS.Value, length / durationS.High, length / durationS.Low)
        : null;
}
