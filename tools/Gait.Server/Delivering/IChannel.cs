using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <summary>One way for alarms to reach someone.</summary>
internal interface IChannel
{
    /// <summary>Its word in the table `deliveries`.</summary>
    string Name { get; }

    /// <summary>For a channel that sends one digest a day, when that is due. Null for one that sends each alarm at once.</summary>
    DigestSchedule? Digest => null;

    /// <summary>False while an attempt would be pointless, for a cause that is reported elsewhere.</summary>
    bool IsReady => true;

    /// <summary>Returns null once the other side has taken the alarms, and otherwise the cause, with no secret in it.</summary>
    Task<string?> TrySendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel);
}
