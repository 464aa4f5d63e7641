namespace Gait.Simulation.Homes;

/// <summary>What becomes of copies that are on the air at the same time.</summary>
internal enum Overlap
{
    /// <summary>The worst case.</summary>
    DestroysAll,

    /// <summary>Each transmitter has a steady strength, and the strongest is heard.</summary>
    StrongestSurvives,

    /// <summary>All are heard: a yardstick, not a real radio.</summary>
    Harmless,
}
