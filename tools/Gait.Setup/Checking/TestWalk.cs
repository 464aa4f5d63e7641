using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Setup.Checking;

/// <summary>Judges the installer's walk in one direction.</summary>
internal static class TestWalk
{
    // Narrower than what the firmware calls a walk: an ordinary pace outside this means wrong positions.
    private const int SlowestMmS = 400;
    private const int FastestMmS = 1900;

    public static IReadOnlyList<int> Directions { get; } = [1, -1];

    public static string Name(int direction) => direction > 0 ? "forward walk" : "return walk";

    public static CheckResult Judge(Home home, int direction, Walk? walk)
    {
        string name = Name(direction);
        string speed = $"{walk?.SpeedMmS / 1000.0:0.00} m/s";
        return walk switch
        {
            null => CheckResult.Fail(
                name, "None was measured. Wait 10 s, then walk the whole line without stopping. "
                    + "If the sensors are heard, run `gait learn`."),
            _ when home.Line?.Sensors.Where((_, place) => walk.AtMs.ElementAtOrDefault(place) is null).FirstOrDefault() is { } missing =>
                CheckResult.Fail(
                    name, $"{speed}, but {missing} did not fire in its turn. Wait 15 s, and walk again. If it recurs, "
                        + (home.HasWiredLine ? "check its cable and activeLow" : "check its batteries and its slit")
                        + ", and run `gait learn`: two sensors may be swapped."),
            _ when walk.Flags.HasFlag(WalkFlag.Unsteady) => CheckResult.Fail(
                name,
                $"{speed}, but unsteady. Walk again at one pace. If it recurs, check line.positionsCm and each sensor's slit."),
            _ when walk.Flags.HasFlag(WalkFlag.TimingUncertain) => CheckResult.Fail(
                name, $"{speed}, but its timing is uncertain. " + (home.HasWiredLine
                    ? "Wait 15 s, and walk again. If it recurs, check activeLow in the home file, and the cables."
                    : "Walk again, more slowly. If it recurs, move the receiver nearer.")),
            { SpeedMmS: < SlowestMmS or > FastestMmS } => CheckResult.Fail(
                name, $"{speed} is not an ordinary pace. Walk again. "
                    + "If it recurs, check that line.positionsCm is right and in centimetres."),
            _ => CheckResult.Pass(name, speed),
        };
    }
}
