using Gait.Model.Conditions;
using NodaTime;

namespace Gait.Server.Watching;

/// <summary>What the daily pass made of one home.</summary>
/// <param name="Home">Its name.</param>
/// <param name="StartedMs">When its records were read.</param>
/// <param name="Zone">Its time zone.</param>
/// <param name="UntilMs">Its last midnight. Nothing later was analysed.</param>
/// <param name="DueMs">When to analyse it again.</param>
/// <param name="LastWalkMs">The last walk before <paramref name="UntilMs"/>, by which late ones are noticed.</param>
/// <param name="FileMs">The stamp by which a new home file or a changed diary is noticed.</param>
internal sealed record PassResult(string Home, long StartedMs, DateTimeZone Zone, long UntilMs, long DueMs, long? LastWalkMs, long? FileMs)
{
    /// <summary>The <see cref="HomeFigures"/>, as they are stored.</summary>
    public string? Figures { get; init; }

    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    public string? Failure { get; init; }
}
