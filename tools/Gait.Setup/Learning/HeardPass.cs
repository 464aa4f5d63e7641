namespace Gait.Setup.Learning;

/// <summary>Firings of three or four supposed line sensors that fit one walk.</summary>
/// <param name="AtMs">Each sensor's firing, in the line's order; null for one not heard.</param>
/// <param name="Direction">1 in the line's order, -1 against it.</param>
/// <param name="Evidence">The log of how much likelier these times are from a walk than by chance.</param>
/// <param name="SpeedCmS">Its pace by the tape measure.</param>
/// <param name="Misfit">The times' chi-square about a steady pace, with two degrees of freedom fewer than there are times.</param>
internal sealed record HeardPass(long?[] AtMs, int Direction, double Evidence, double SpeedCmS, double Misfit)
{
    public long StartMs => AtMs.Min()!.Value;

    public long EndMs => AtMs.Max()!.Value;

    public int Heard => AtMs.Count(at => at is not null);
}
