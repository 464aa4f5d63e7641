using Gait.Model.Homes;

namespace Gait.Setup.Calibration;

/// <param name="Set">The walks.</param>
/// <param name="Model">Fitted to all of them.</param>
/// <param name="HeldOutMmS">Each walk's speed by a model that was fitted without it.</param>
internal sealed record CalibratedLine(CalibrationSet Set, LineModel Model, IReadOnlyList<double> HeldOutMmS)
{
    public Home Home => Set.Home with { Line = Set.Home.Line! with { Model = Model } };

    /// <summary>The error of the speeds as the gateway gave them, in one direction or, at 0, in both.</summary>
    public SpeedError Before(int direction = 0) => Error(Set.Pairs.Select(pair => (double)pair.Walk.SpeedMmS), direction);

    public SpeedError After(int direction = 0) => Error(HeldOutMmS, direction);

    public int Count(int direction = 0) => Set.Pairs.Count(pair => pair.Walk.Direction * direction >= 0);

    private SpeedError Error(IEnumerable<double> speedsMmS, int direction) => SpeedError.Of(
        Set.Pairs.Zip(speedsMmS).Where(walk => walk.First.Walk.Direction * direction >= 0).Select(
            walk => walk.Second - walk.First.TrueMmS));
}
