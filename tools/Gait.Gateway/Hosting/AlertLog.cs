using Gait.Model.Conditions;
using Gait.Model.Messages;

namespace Gait.Gateway.Hosting;

/// <summary>Names a gateway's alerts whenever its health shows others than before, and says what to do about each new one.</summary>
internal sealed class AlertLog(Action<string> notice)
{
    private IReadOnlyList<Alert> _said = [];

    public void Update(Health health)
    {
        IReadOnlyList<Alert> before = Interlocked.Exchange(ref _said, health.Alerts);
        if (before.SequenceEqual(health.Alerts))
        {
            return;
        }

        notice(health.Alerts.Count == 0 ? "No alerts any more." : $"Alerts: {string.Join(", ", health.Alerts)}.");
        foreach (Alert alert in health.Alerts.Except(before))
        {
            notice($"{alert.Name}: {Condition.Of(alert).Text}");
        }
    }
}
