namespace Gait.Simulation.Households;

/// <summary>Found visits against true ones. A visit counts as right when it overlaps one on the other side.</summary>
internal sealed record VisitScore(IReadOnlyList<Stay> Truth, IReadOnlyList<Stay> Found)
{
    public double Precision => (double)Found.Count(found => Truth.Any(stay => stay.OverlapMs(found) > 0)) / Found.Count;

    public double Recall => (double)Truth.Count(stay => Found.Any(found => stay.OverlapMs(found) > 0)) / Truth.Count;

    public double PrecisionOfTime => SharedMs / Found.Sum(found => found.DurationMs);

    public double RecallOfTime => SharedMs / Truth.Sum(stay => stay.DurationMs);

    private double SharedMs => Truth.Sum(stay => Found.Sum(stay.OverlapMs));
}
