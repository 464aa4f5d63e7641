namespace Gait.Model.Records;

/// <param name="Epoch">With <paramref name="Seq"/>, the walk's identity within its home.</param>
/// <param name="Seq">Counts the epoch's walks.</param>
/// <param name="UtcMs">The first firing; null when the time can never be known.</param>
/// <param name="Direction">1 forward, -1 return, 0 for an imported walk that gave none.</param>
/// <param name="SpeedMmS">The speed.</param>
/// <param name="AtMs">Firing times after the first, in the line's order; empty for an imported walk.</param>
/// <param name="Flags">What is doubtful about it.</param>
internal sealed record Walk(string Epoch, long Seq, long? UtcMs, int Direction, int SpeedMmS, IReadOnlyList<int?> AtMs, WalkFlag Flags)
{
    /// <summary>
    /// With the home and <see cref="Seq"/>, the key that tells walks apart even after a gateway's state was restored. It is null for
    /// a walk from firmware 0.3 or from a table, and then <see cref="Epoch"/> takes its place in the key.
    /// </summary>
    public string? Tag { get; init; }

    /// <summary>The last part of the key, as the API and every export give it.</summary>
    public string KeyTag => Tag ?? Epoch;

    /// <summary>It has neither of the flags that put its speed in doubt.</summary>
    public bool IsTrusted() => (Flags & (WalkFlag.Unsteady | WalkFlag.TimingUncertain)) == 0;
}
