using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using GatewayFirmware;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>Says in words what a board's LED would show. A fault that repeats at every attempt is said once.</summary>
internal sealed class LinkLog(MqttLink link, Action<string> notice)
{
    private Exception? _lastException;
    private string? _said;

    public void Update(GatewayFirmware.Gateway gateway)
    {
        if (State(gateway) is { } state && state != _said)
        {
            notice(_said = state);
        }

        if (gateway.LastException is { } exception && exception != _lastException)
        {
            _lastException = exception;
            notice($"The firmware met an error and goes on: {exception.GetType().Name}: {exception.Message}");
        }
    }

    public void NoteReboot() => notice(_said = "The gateway has restarted.");

    private string? State(GatewayFirmware.Gateway gateway)
    {
        if (link.Broker is not { } broker)
        {
            return null;
        }

        if (gateway.Online)
        {
            return $"Connected to {BrokerUrl.Format(broker)}.";
        }

        // The link cannot know of the faults that Core finds by the clock.
        bool timedOut = gateway.LastFault is LinkFault.Timeout or LinkFault.NoAcknowledgement;
        BrokerFailure? failure = link.State != LinkState.Closed || gateway.HasStopped ? null
            : link.Failure ?? (timedOut ? BrokerFailure.Of(gateway.LastFault, broker) : null);
        return failure is null ? null : $"{failure.Message} Walks are kept, and the gateway tries again.";
    }
}
