using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>Something about the person that a carer should hear of, as it stood on the day. Later days never alter it.</summary>
/// <param name="Kind">One of the three constants, spelt as in a published alarm.</param>
/// <param name="Detected">The first day on which the data so far raised it.</param>
/// <param name="Summary">One sentence.</param>
internal sealed record ResidentAlarm(string Kind, LocalDate Detected, string Summary)
{
    public const string Slowing = "slowing";
    public const string FewerWalks = "fewer-walks";
    public const string MoreVariable = "more-variable";
}
