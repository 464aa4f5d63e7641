using Gait.Formats.Messages;

namespace Gait.Desktop.Hosting;

/// <summary>Names a gateway's alerts whenever its health shows others than before.</summary>
internal sealed class AlertLog(Action<string> notice)
{
    private string _said = "";

    public void Update(Health health)
    {
        string alerts = string.Join(
            ", ", health.Alerts.Select(alert => alert.Sensor is null ? alert.Name : $"{alert.Name} ({alert.Sensor})"));
        if (Interlocked.Exchange(ref _said, alerts) != alerts)
        {
            notice(alerts.Length == 0 ? "No alerts any more." : $"Alerts: {alerts}.");
        }
    }
}
