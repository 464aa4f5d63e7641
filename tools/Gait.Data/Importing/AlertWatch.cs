using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Data.Importing;

/// <summary>Follows a replay's health messages, and notes when each alert began and ended.</summary>
/// <param name="home">The home.</param>
/// <param name="hasReceiver">False for a log, in which a quiet night is no fault of a receiver.</param>
internal sealed class AlertWatch(Home home, bool hasReceiver)
{
    private readonly Dictionary<string, string> _ids = GatewayIds.Of(home).Zip(home.Sensors).ToDictionary(pair => pair.First, pair => pair.Second.Id);
    private readonly Dictionary<Alert, long> _standing = [];
    private readonly List<RaisedAlert> _ended = [];
    private byte[] _listed = [];

    public void See(byte[] payload)
    {
        // Health comes every ten minutes, and parsing all of it would take as long as the replay. So only a change is parsed.
        ReadOnlySpan<byte> listed = payload.AsSpan(payload.AsSpan().IndexOf("\"alerts\":["u8));
        listed = listed[..listed.IndexOf((byte)']')];
        if (listed.SequenceEqual(_listed) || Payloads.Health(payload) is not { UtcMs: { } utcMs } health)
        {
            return;
        }

        _listed = listed.ToArray();
        Alert[] alerts =
        [
            .. health.Alerts.Where(alert => hasReceiver || alert.Name is not (AlertNames.ReceiverSilent or AlertNames.PinsSilent))
                .Select(alert => alert with { Sensor = alert.Sensor is { } id ? _ids.GetValueOrDefault(id, id) : null }),
        ];
        foreach (Alert ended in _standing.Keys.Except(alerts).ToList())
        {
            _standing.Remove(ended, out long fromMs);
            _ended.Add(new RaisedAlert(ended, fromMs, utcMs));
        }

        foreach (Alert alert in alerts)
        {
            _standing.TryAdd(alert, utcMs);
        }
    }

    /// <summary>All alerts so far. Those that still stand end at <paramref name="endMs"/>.</summary>
    public List<RaisedAlert> Raised(long? endMs) =>
        [.. _ended.Concat(_standing.Select(alert => new RaisedAlert(alert.Key, alert.Value, endMs))).OrderBy(raised => raised.FromUtcMs)];
}
