using NodaTime;

namespace Gait.Analysis.Days;

/// <summary>
/// One resident's local day, without their company. A walk counts by the probability that it was theirs, so the counts need not be
/// whole. Nothing in it depends on a day after <see cref="KnownOn"/>.
/// </summary>
internal sealed record ResidentDay(LocalDate Date)
{
    /// <summary>Later than <see cref="Date"/> only for a home's first weeks, which are read again once its walkers are known.</summary>
    public LocalDate KnownOn { get; init; } = Date;

    /// <summary>All of their walks, with or without a usable speed.</summary>
    public double Walks { get; init; }

    /// <summary>The walks that <see cref="Speed"/> rests on.</summary>
    public double MeasuredWalks { get; init; }

    /// <summary>The day's mean in m/s; null without a measured walk.</summary>
    public double? Speed { get; init; }

    /// <summary>The variance of <see cref="Speed"/> that comes of having only so many walks, and of not knowing whose each was.</summary>
    public double SpeedVariance { get; init; }

    /// <summary>The SD between this person's walks in m/s, as learned up to this day.</summary>
    public double UsualSd { get; init; }

    /// <summary>This day's coefficient of variation between walks; null with fewer than two.</summary>
    public double? Variation { get; init; }

    /// <summary>The share of the measured walks that had a stop.</summary>
    public double StopShare { get; init; }

    /// <summary>The share of the waking day that was not left out for company or on request. Divide a count by it.</summary>
    public double ObservedShare { get; init; } = 1;

    /// <summary>The line's set-up. On the day of a change only the walks after it are measured.</summary>
    public int Setup { get; init; }

    public OtherWalkers Others { get; init; }
}

/// <summary>Whether a resident's day may hold the walks of someone who could not be told apart from them.</summary>
internal enum OtherWalkers
{
    None,

    /// <summary>The speeds lay further apart than usual, or there have been more walks at night.</summary>
    Suspected,

    /// <summary>Extra walks have been told as a newcomer's.</summary>
    Found,
}
