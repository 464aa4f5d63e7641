namespace Gait.Setup.Learning;

/// <summary>
/// Decides whether the best guess is good enough. When a line sensor is dead, the best guess has a room sensor in it.
/// </summary>
internal sealed class LineJudge(LineGuess best, IReadOnlyList<double> positionsCm, KnownAddresses known)
{
    private const int FewestWalks = 4;
    private const int FewestPasses = 3;
    private const int FewestPerSensor = 2;

    private const string Cure = "Check that all the line sensors answer as you pass and look straight down, "
        + "and check line.positionsCm. After any cure, learn the line again.";

    private IEnumerable<int> Sensors => Enumerable.Range(0, positionsCm.Count);

    /// <param name="rival">Another line that fits nearly as well, if there is one.</param>
    public LineFinding Finding(LineGuess? rival)
    {
        string? tie = rival is null ? null : $"both {best} and {rival} fit the walks. Walk some more, or cover room sensors nearby.";
        if ((TooFewWalks() ?? WeakSensor() ?? WideSensor() ?? tie) is { } doubt)
        {
            return new LineFinding(best, doubt);
        }

        var signs = new WarningSigns(best, positionsCm, known);
        string[] odd = signs.All();
        string why = $"{best} fire in order, but {string.Join(", and ", odd)}.";
        if (odd.Length > 1 || signs.HasImpossibleGap)
        {
            return new LineFinding(best, $"{why} One of them may be a room sensor. {Cure}");
        }

        return new LineFinding(
            best, null, odd.Length == 0 ? null : $"{why} If one of them is a room sensor, every speed will be wrong. {Cure}");
    }

    // A walk that two sensors saw says nothing of the spacing, so it counts half.
    private int WalksCounted => best.Passes.Count + (best.Unmatched.TwoSensorWalks / 2);

    private string? TooFewWalks() => best.Passes.Count < FewestPasses || WalksCounted < FewestWalks || !best.IsWalkedBothWays
        ? $"only {best.Forward} walk(s) one way and {best.Return} the other were heard. "
            + $"Walk the line {LineFinder.WalksEachWay} times each way, and wait 10 s at each end."
        : null;

    private string? WeakSensor()
    {
        int Heard(int sensor) => best.Passes.Count(pass => pass.AtMs[sensor] is not null);
        int weakest = Sensors.MinBy(Heard);
        return best.Complete == 0 || Heard(weakest) < Math.Max(FewestPerSensor, best.Passes.Count / 3)
            ? $"only {string.Join(' ', best.Addresses.Where((_, sensor) => sensor != weakest))} fire reliably in step. "
                + "Check that the other sensor answers as you pass and has an address or a pin of its own, "
                + "check line.positionsCm, and walk more slowly."
            : null;
    }

    private string? WideSensor()
    {
        int[] outOfStep = best.Unmatched.OutOfStep;
        int[] worstFirst = [.. Sensors.OrderByDescending(sensor => outOfStep[sensor])];
        return outOfStep[worstFirst[0]] - outOfStep[worstFirst[1]] >= Math.Max(2, best.Passes.Count / 3)
            ? $"{best.Addresses[worstFirst[0]]} fires out of step with the rest of {best}, like a room sensor. Check that all the "
                + "line sensors answer as you pass and are narrowed, and wait well clear of the line between walks."
            : null;
    }
}
