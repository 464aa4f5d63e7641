using System;
using System.Threading;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>
/// Connecting and closing block in M2Mqtt, so one thread does both, for one session after another. There are never two
/// clients, which the native heap could not hold. If that thread hangs, Core's attempts time out until it reboots.
/// </summary>
internal sealed class M2MqttLink : IMqttLink
{
    private readonly IMachine _machine;
    private readonly AutoResetEvent _wake;
    private readonly AutoResetEvent _sessionMade = new(false);
    private MqttSession? _session;

    /// <param name="machine">Tells how large a message may be.</param>
    /// <param name="wake">Set whenever there is news for Core.</param>
    public M2MqttLink(IMachine machine, AutoResetEvent wake)
    {
        _machine = machine;
        _wake = wake;
        new Thread(RunSessions).Start();
    }

    public LinkState State => _session == null ? LinkState.Closed : _session.State;

    public LinkFault Fault => _session == null ? LinkFault.None : _session.Fault;

    public void Connect(LinkRequest request)
    {
        Close();
        _session = new MqttSession(request, _machine, _wake);
        _sessionMade.Set();
    }

    public void Proceed() => _session?.Proceed();

    public int Publish(string topic, byte[] payload, int length, bool retain)
    {
        var copy = new byte[length];
        Array.Copy(payload, copy, length);
        return _session == null ? 0 : _session.Publish(topic, copy, retain);
    }

    public int TakeAcknowledged() => _session == null ? -1 : _session.TakeAcknowledged();

    public InboundMessage? TakeMessage() => _session?.TakeMessage();

    public void Close() => _session?.End(LinkFault.None);

    private void RunSessions()
    {
        while (true)
        {
            try
            {
                _sessionMade.WaitOne();
                _session?.Run();
            }
            catch (Exception)
            {
                // Out of memory while cleaning up. The session has ended, and the next attempt needs this thread.
            }
        }
    }
}
