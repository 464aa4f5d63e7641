using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Series;

/// <summary>A simulated resident's firings, with walks at their true speeds in place of the gateway's estimates.</summary>
internal static class SimulatedHistory
{
    public static HomeHistory Of(Home home, Resident resident, int days, int seed)
    {
        var simulator = new Simulator(home, seed);
        IEnumerable<Movement> script = simulator.Live(resident, days, WalkSeries.StartOfDayUtcMs(0));
        return new HomeHistory(home, [.. script.OfType<Pass>().Select(WalkOf)], [.. simulator.Firings(script)]);
    }

    private static Walk WalkOf(Pass pass, int index) => new(
        "00000001",
        index + 1,
        pass.UtcMs,
        pass.Direction,
        (int)Math.Round(pass.SpeedCmS * 10),
        AtMs: [],
        pass.IsSteady ? WalkFlag.None : WalkFlag.Unsteady);
}
