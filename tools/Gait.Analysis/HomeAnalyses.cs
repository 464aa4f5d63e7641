using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Analysis.Days;
using Gait.Analysis.Line;
using Gait.Analysis.Residents;
using Gait.Analysis.Trajectories;
using Gait.Analysis.Transitions;
using Gait.Analysis.Visits;
using Gait.Analysis.Walkers;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Model.Tags;

namespace Gait.Analysis;

/// <summary>The methods, on one home. Each runs when first asked for. Visits come first, since the rest leave them out.</summary>
/// <param name="history">Everything stored.</param>
/// <param name="keepFlagged">Whether unsteady walks and walks of uncertain timing count.</param>
/// <param name="keepVisits">Whether the periods with company count.</param>
internal sealed class HomeAnalyses(HomeHistory history, bool keepFlagged = false, bool keepVisits = false)
{
    /// <summary>How many stored walks the history lacks because they have no time.</summary>
    public int UndatedWalks { get; init; }

    /// <summary>Spares <see cref="Observations"/> the search of seasons that have not changed. To be set before it is asked for.</summary>
    public KnownVisits? KnownVisits { get; set; }

    public Observations WithVisits => field ??= new Observations(history, visits: null, keepFlagged, UndatedWalks);

    public VisitsResult Visits => field ??= VisitFinder.Find(WithVisits);

    public Observations Observations =>
        field ??= keepVisits ? WithVisits : new Observations(history, Company(), keepFlagged, UndatedWalks);

    /// <summary>A digest of each day's firings.</summary>
    public IReadOnlyList<RoomDay> RoomDays => field ??= RoomDay.Of(WithVisits);

    public Household Household => field ??= WalkerStage.Run(Observations, RoomDays);

    /// <summary>The walks that are more likely than not this resident's, for figures that need more than their days.</summary>
    public Observations ObservationsOf(HomeResident resident) => Observations;

    public DailyResult Daily => field ??= DailyAnalysis.Run(Observations);

    public ChangesResult Changes => field ??= ChangeAnalysis.Run(Observations);

    public IReadOnlyList<Condition> Faults => field ??= LineFaults.Of(Observations);

    public TransitionsResult Transitions => field ??= TransitionAnalysis.Train(Observations);

    public TrajectoriesResult Trajectories => field ??= TrajectoryAnalysis.Run(Observations);

    /// <summary>The residents' tags, where they wear any. To be set before <see cref="Residents"/> is asked for.</summary>
    public TagData? Tags { get; set; }

    public ResidentsResult Residents => field ??= ResidentAnalysis.Run(Observations, Tags);

    private TimeRanges Company() => KnownVisits is null ? Visits.Periods : VisitFinder.Periods(WithVisits, KnownVisits);
}
