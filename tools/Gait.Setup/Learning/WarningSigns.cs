namespace Gait.Setup.Learning;

/// <summary>
/// The marks of a room sensor that stands in for a dead line sensor. A true line shows one now and then, and seldom two.
/// </summary>
internal sealed class WarningSigns(LineGuess line, IReadOnlyList<double> positionsCm, KnownAddresses known)
{
    // By what share a gap may differ from the tape measure, beyond the noise.
    private const double OddGap = 0.2;
    private const double ImpossibleGap = 0.5;
    private const double GapNoisePerWalk = 0.35;

    // Chi-square for each degree of freedom. The fit allows for more noise than a narrowed sensor has, so 0.5 is usual.
    private const double LooseFit = 2;

    // One stray firing is forgiven from this many walks on, so that more walking clears a slip of the installer's.
    private const int WalksPerStray = 8;

    private IEnumerable<int> Sensors => Enumerable.Range(0, line.Addresses.Length);

    /// <summary>Whether the spacing alone rules the line out.</summary>
    public bool HasImpossibleGap => GapExcess() > ImpossibleGap;

    /// <summary>At most one sign of each kind, since signs of a kind share their innocent causes.</summary>
    public string[] All() =>
        [.. new[] { StandIn() ?? RoomsAddress(), OutOfStep(), Outside(), Spacing() ?? Unsteady(), Seldom() }.OfType<string>()];

    private string? StandIn()
    {
        string[] absent = [.. known.Line.OfType<string>().Except(line.Addresses)];
        string[] strangers = [.. line.Addresses.Except(known.Line).OfType<string>()];
        string Named(string address) => known.Others.TryGetValue(address, out string? id) ? $"{address} ({id}'s)" : address;

        // With all of them new, the sensors were simply never set to the file's addresses.
        return absent.Length > 0 && strangers.Length < line.Addresses.Length
            ? $"{string.Join(" and ", strangers.Select(Named))} {(strangers.Length == 1 ? "takes" : "take")} the place of "
                + string.Join(" and ", absent)
            : null;
    }

    private string? RoomsAddress() => line.Addresses.FirstOrDefault(known.Others.ContainsKey) is { } address
        ? $"{address} is {known.Others[address]}'s in the home file"
        : null;

    private string? OutOfStep() => Standout(line.Unmatched.OutOfStep, 1 + (line.Passes.Count / WalksPerStray)) is { } address
        ? $"{address} also fires out of step with the others"
        : null;

    private string? Outside() => Standout(line.Unmatched.Outside, Math.Max(2, line.Passes.Count / 3)) is { } address
        ? $"{address} also fires when nobody walks the line"
        : null;

    // Against the second lowest, since both ends of the line may be room sensors.
    private string? Standout(int[] counts, int by) =>
        counts.Max() - counts.Order().ElementAt(1) >= by ? line.Addresses[Array.IndexOf(counts, counts.Max())] : null;

    private string? Spacing()
    {
        (int gap, double factor) = line.WorstGap(positionsCm);
        return GapExcess() > OddGap
            ? $"the gap from {line.Addresses[gap]} to {line.Addresses[gap + 1]} takes {factor:0.0} times as long as "
                + "line.positionsCm implies"
            : null;
    }

    private double GapExcess() =>
        Math.Abs(line.WorstGap(positionsCm).Factor - 1) - (GapNoisePerWalk / Math.Sqrt(line.Complete));

    private string? Unsteady() => line.Passes.Sum(pass => pass.Misfit) / line.Passes.Sum(pass => pass.Heard - 2) > LooseFit
        ? "their times fit line.positionsCm poorly"
        : null;

    // A wide view fires early from either side, so it is in step with the tape measure in one direction at most.
    private string? Seldom()
    {
        foreach (int sensor in Sensors)
        {
            HeardPass[] passes = [.. line.Passes.Where(pass => pass.AtMs[sensor] is not null)];
            if (passes.DistinctBy(pass => pass.Direction).Count() < 2)
            {
                return $"{line.Addresses[sensor]} is in step in one direction only";
            }

            if (passes.Length * 3 <= line.Walks)
            {
                return $"{line.Addresses[sensor]} is in step in only {passes.Length} of {line.Walks} walks";
            }
        }

        return null;
    }
}
