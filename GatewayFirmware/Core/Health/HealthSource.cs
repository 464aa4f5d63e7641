using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Health;

/// <summary>Decides when health is published. Being regular, it is also what reveals a half-open socket in a quiet home.</summary>
internal sealed class HealthSource(Connection connection, HealthReport report) : IMessageSource
{
    private const int IntervalMs = 10 * Millis.Minute;

    private long _dueMs;
    private int _sentOnConnection;

    /// <summary>Counts requests, so that one made while a report is in flight gets a newer report.</summary>
    private int _requests;

    private int _requestsWritten;
    private int _requestsServed;

    public void Request() => _requests++;

    public bool Write(Message message, StepTime now)
    {
        if (!now.IsQuiet || !(_requests != _requestsServed || _sentOnConnection != connection.Count || now.Reached(_dueMs)))
        {
            return false;
        }

        _requestsWritten = _requests;
        report.Write(message, now.Ms);
        return true;
    }

    public void Acknowledge(StepTime now)
    {
        _requestsServed = _requestsWritten;
        _sentOnConnection = connection.Count;
        _dueMs = now.Ms + IntervalMs;
    }
}
