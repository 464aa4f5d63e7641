using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Analysis.Days;
using Gait.Analysis.Episodes;
using Gait.Analysis.Line;
using Gait.Analysis.Residents;
using Gait.Analysis.Trajectories;
using Gait.Analysis.Transitions;
using Gait.Analysis.Visits;
using Gait.Analysis.Walkers;
using Gait.Model.Conditions;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Model.Tags;

namespace Gait.Analysis;

/// <summary>The methods, on one home. Each runs when first asked for. The line comes first, then the walkers.</summary>
/// <param name="history">Everything stored.</param>
/// <param name="keepFlagged">Whether unsteady walks and walks of uncertain timing count.</param>
/// <param name="keepVisits">Whether the periods with company count.</param>
internal sealed class HomeAnalyses(HomeHistory history, bool keepFlagged = false, bool keepVisits = false)
{
    /// <summary>How many stored walks the history lacks because they have no time.</summary>
    public int UndatedWalks { get; init; }

    /// <summary>The residents' tags, where they wear any. To be set before anything is asked for.</summary>
    public TagData? Tags { get; set; }

    /// <summary>Keeps the fitted model of the transitions between two runs.</summary>
    public ModelStore? Models { get; init; }

    /// <summary>Everyone's walks and firings, company included.</summary>
    public Observations Everyone => field ??= new Observations(history, keepFlagged, UndatedWalks);

    /// <summary>A digest of each day's firings.</summary>
    public IReadOnlyList<RoomDay> RoomDays => field ??= [.. Everyone.Days.Where(day => day.Sensors.Length > 0).Select(day => day.Rooms)];

    public Household Household => field ??= WalkerStage.Run(
        Everyone,
        RoomDays,
        new HouseholdHints
        {
            StatedResidents = date => Everyone.Diary.ResidentsOn(history.Home, date),
            KnownCompany = Everyone.TimesOf(entry => entry is { Kind.LeavesOut: true, Hours: not null }),
            KeepsCompany = keepVisits,
            Tags = Tags,
        });

    /// <summary>The residents' walks and firings, without their company's.</summary>
    public Observations Observations =>
        field ??= keepVisits ? Everyone : new Observations(Everyone, Household.LeftOutPeriods, Household.ResidentWeights);

    public VisitsResult Visits => Household.Visits;

    public ResidentsResult Residents => field ??= ResidentsResult.Of(Everyone, Household);

    /// <summary>The walks that are more likely than not this resident's, for figures that need more than their days.</summary>
    public Observations ObservationsOf(HomeResident resident) =>
        resident.Name is null ? Observations : new Observations(Everyone, Household.LeftOutPeriods, resident.Weights);

    public DailyResult Daily => field ??= DailyAnalysis.Run(Observations);

    /// <summary>All that the episodes stage reads.</summary>
    public HomeRecord Record => field ??= HomeRecord.Of(Everyone, Household, [.. Everyone.Days.Select(day => day.Movement)]);

    public ChangesResult Changes => field ??= ChangeAnalysis.Run(this);

    /// <summary>What the residents' episodes and the line give reason to tell, whether or not it still stands.</summary>
    public IReadOnlyList<Condition> Conditions =>
        [.. Changes.Conditions.Where(own => !Faults.Any(fault => fault.Stands && own.Stands && fault.IsSameAs(own))), .. Faults];

    public IReadOnlyList<Condition> Faults => field ??= LineFaults.Of(Observations);

    public TransitionsResult Transitions => field ??= TransitionAnalysis.Train(Observations, Models);

    public TrajectoriesResult Trajectories => field ??= TrajectoryAnalysis.Run(Observations);
}
