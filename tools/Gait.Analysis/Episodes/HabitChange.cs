using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>A fall in the walks a day, or a rise in the share of them with a stop, or in their coefficient of variation.</summary>
/// <param name="Detected">The first day on which the data so far raised it.</param>
/// <param name="Onset">The likeliest first day of the change.</param>
/// <param name="Before">The usual value, over up to a year: that before the onset, or the first if the change from it is larger.</param>
/// <param name="After">The value from the onset to the alarm.</param>
/// <param name="Present">The value of the latest four weeks since the onset. Later days alter only this and <see cref="Holds"/>.</param>
internal sealed record HabitChange(LocalDate Detected, LocalDate Onset, double Before, double After, double Present)
{
    /// <summary>The least change that is worth telling, as a share of the usual value.</summary>
    public const double LeastShare = 0.25;

    /// <summary>Whether the present value is still that far from the usual one, and at least half as far as at the alarm.</summary>
    public bool Holds => Math.Sign(After - Before) * (Present - Before) >= Math.Max(LeastShare * Before, Math.Abs(After - Before) / 2);
}
