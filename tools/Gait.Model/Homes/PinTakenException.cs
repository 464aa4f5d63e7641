namespace Gait.Model.Homes;

/// <summary>The cause of a refusal when two sensors have one pin. Whoever knows the board can then say which pins are free.</summary>
internal sealed class PinTakenException(IReadOnlyList<int> usedPins) : Exception("A pin is used twice.")
{
    public IReadOnlyList<int> UsedPins => usedPins;
}
