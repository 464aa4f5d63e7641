using Gait.Model.Records;

namespace Gait.Model.Messages;

/// <summary>A gateway's answer to a command or a configuration. <paramref name="Id"/> is null when it could read none.</summary>
internal sealed record Reply(long? Id, bool Ok, string Detail)
{
    /// <summary>The id was not above the last one that the gateway ran.</summary>
    public bool Repeat { get; init; }

    /// <summary>Flash no longer holds the range that was asked for.</summary>
    public bool Gone { get; init; }

    /// <summary>The certificate file that was compared is the one in force.</summary>
    public bool Held { get; init; }

    /// <summary>With <see cref="To"/>, the part of a resend's range that flash still holds.</summary>
    public long? From { get; init; }

    public long? To { get; init; }

    /// <summary>In the answer to a step of an update, from a gateway with the loader.</summary>
    public UpdateState? Update { get; init; }

    /// <summary>A walk that the board measured in another home. Such a reply answers nothing.</summary>
    public Walk? Walk { get; init; }
}
