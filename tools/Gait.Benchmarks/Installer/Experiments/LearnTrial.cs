using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Learning;

namespace Gait.Benchmarks.Installer.Experiments;

/// <summary>How `gait learn` fares on one simulated visit.</summary>
/// <param name="Line">The line and its order.</param>
/// <param name="Rooms">The room sensors' names.</param>
/// <param name="Warned">Whether the line came with a warning.</param>
internal sealed record LearnTrial(TrialOutcome Line, TrialOutcome Rooms, bool Warned)
{
    public static LearnTrial Run(int seed) => OnALineOf(HomeLimits.MostLineSensors, seed);

    public static LearnTrial OnALineOf(int sensors, int seed)
    {
        var visit = new InstallerVisit(seed, sensors);
        return Run(visit, visit.Blank, deadAddress: null);
    }

    /// <summary>The same visit when one of the line's sensors never transmits, so that any line found is wrong.</summary>
    public static LearnTrial WithADeadSensor(int seed, bool addressesKnown, int sensors = HomeLimits.MostLineSensors)
    {
        var visit = new InstallerVisit(seed, sensors);
        return Run(visit, addressesKnown ? visit.Truth : visit.Blank, visit.Truth.Sensors[seed % sensors].Address);
    }

    private static LearnTrial Run(InstallerVisit visit, Home file, string? deadAddress)
    {
        var warnings = new List<string>();
        var draft = new HomeDraft(file, warnings.Add);
        HeardBurst[] bursts = [.. Replay.Bursts(ReceiverModel.W800, visit.Reads).Where(burst => burst.Address != deadAddress)];
        var learner = new CaptureLearner(draft, bursts, _ => { });
        try
        {
            learner.LearnLine();
        }
        catch (JobFailedException)
        {
            return new LearnTrial(TrialOutcome.Refused, TrialOutcome.Refused, Warned: false);
        }

        TrialOutcome Judge(IEnumerable<Sensor> learned) =>
            learned.All(visit.Truth.Sensors.Contains) ? TrialOutcome.Right : TrialOutcome.Wrong;
        bool warned = warnings.Count > 0;
        bool named = learner.LearnRooms(draft.RoomSensors).Length == 0;
        return new LearnTrial(
            Judge(draft.Line.Sensors.Select(id => draft.Find(id)!)),
            named ? Judge(draft.RoomSensors) : TrialOutcome.Refused,
            warned);
    }
}
