using Gait.Gateway.Mqtt;
using Gait.Model.Updates;

namespace Gait.Setup.Updating;

/// <summary>What is the same for every home of one `gait update`.</summary>
internal sealed record UpdateJob(UpdateImage Image, KeyFolder Keys)
{
    /// <summary>For one answer. A gateway puts orders off for up to a minute while somebody walks.</summary>
    public required TimeSpan TimeLimit { get; init; }

    /// <summary>For a trial's verdict.</summary>
    public required TimeSpan Wait { get; init; }

    /// <summary>For a gateway that falls silent in a transfer. After a failure it tries its broker again within five minutes.</summary>
    public TimeSpan Patience => Wait < TimeSpan.FromMinutes(10) ? Wait : TimeSpan.FromMinutes(10);

    /// <summary>Sends the version even to a home that has rolled it back.</summary>
    public bool Retries { get; init; }

    /// <summary>Gets a home's name and what is happening there, on any thread.</summary>
    public Action<string, string> Note { get; init; } = (_, _) => { };

    /// <summary>Gets a home's name and the share of the image that it holds, on any thread.</summary>
    public Action<string, double> Progress { get; init; } = (_, _) => { };
}

/// <summary>A home, and the way to the broker that its gateway uses.</summary>
internal sealed record UpdateTarget(string Home, BrokerConnection Connection);
