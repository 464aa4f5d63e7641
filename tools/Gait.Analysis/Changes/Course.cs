namespace Gait.Analysis.Changes;

/// <summary>Where the speed is heading at the end of the record.</summary>
internal enum Course
{
    /// <summary>Too soon after a change, or too close to call.</summary>
    Unclear,
    Steady,
    Falling,

    /// <summary>Rising after a slowing.</summary>
    Recovering,
    Rising,
}
