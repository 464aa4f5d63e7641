namespace Gait.Setup.Learning;

/// <summary>The addresses of a line in order, and the walks that speak for them.</summary>
internal sealed record LineGuess(string[] Addresses, IReadOnlyList<HeardPass> Passes, UnmatchedFirings Unmatched, double Evidence)
{
    public int Forward => Passes.Count(pass => pass.Direction > 0);

    public int Return => Passes.Count(pass => pass.Direction < 0);

    public bool IsWalkedBothWays => Forward > 0 && Return > 0;

    /// <summary>The walks that every sensor was heard in.</summary>
    public int Complete => Passes.Count(pass => pass.Heard == Addresses.Length);

    /// <summary>The walks that at least two were heard in.</summary>
    public int Walks => Passes.Count + Unmatched.TwoSensorWalks;

    public bool HasSameSensorsInARow(IEnumerable<string?> addresses) =>
        Addresses.SequenceEqual(addresses) || Enumerable.Reverse(Addresses).SequenceEqual(addresses);

    /// <summary>The gap whose share of the walking time is furthest from its share of the tape, and by what factor.</summary>
    public (int Gap, double Factor) WorstGap(IReadOnlyList<double> positionsCm)
    {
        // Each direction counts equally, since collisions stretch the first gap of a walk whichever way it goes.
        IGrouping<int, HeardPass>[] ways = [.. Passes.Where(pass => pass.Heard == Addresses.Length).GroupBy(pass => pass.Direction)];
        double Share(HeardPass pass, int gap) =>
            Math.Abs((pass.AtMs[gap + 1] - pass.AtMs[gap])!.Value) / (double)(pass.EndMs - pass.StartMs);
        double Taped(int gap) => (positionsCm[gap + 1] - positionsCm[gap]) / (positionsCm[^1] - positionsCm[0]);
        return Enumerable.Range(0, Addresses.Length - 1)
            .Select(gap => (Gap: gap, Factor: ways.Average(way => way.Average(pass => Share(pass, gap))) / Taped(gap)))
            .MaxBy(gap => Math.Abs(gap.Factor - 1));
    }

    public override string ToString() => string.Join(' ', Addresses);
}
