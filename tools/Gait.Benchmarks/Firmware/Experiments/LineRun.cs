using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>What the firmware published for a simulated script: its walks, and each alert when it began.</summary>
internal sealed record LineRun(IReadOnlyList<Walk> Walks, IReadOnlyList<(Alert Alert, long UtcMs)> Raised)
{
    public IReadOnlyList<Walk> Trusted { get; } = [.. Walks.Where(walk => walk.IsTrusted())];

    public static LineRun ByCapture(Simulator simulator, IEnumerable<Movement> script) =>
        Of(publish => Replay.Capture(simulator.Home, simulator.Reads(script), publish));

    public static LineRun ByLog(Simulator simulator, IEnumerable<Movement> script) =>
        Of(publish => Replay.Firings(simulator.Home, simulator.Firings(script), publish));

    /// <summary>The same home after a perfect calibration.</summary>
    public static Home Calibrated(Home home)
    {
        IReadOnlyList<double> cm = home.Line!.PositionsCm;
        int[] gapsMs = [.. cm.Zip(cm.Skip(1), (from, to) => (int)(10 * (to - from)))];
        var model = new LineModel(HomeLimits.DefaultRho, new DirectionModel(gapsMs, 1000), new DirectionModel([.. Enumerable.Reverse(gapsMs)], 1000));
        return home with { Line = home.Line with { Model = model } };
    }

    public bool HasRaised(string name) => Raised.Any(raised => raised.Alert.Name == name);

    private static LineRun Of(Action<Action<PublishedMessage>> replay)
    {
        List<Walk> walks = [];
        List<(Alert, long)> raised = [];
        IReadOnlyList<Alert> standing = [];
        byte[] lastHealth = [];
        replay(message =>
        {
            if (message.Topic.EndsWith("/walk", StringComparison.Ordinal))
            {
                walks.Add(Payloads.Walk(message.Payload));
            }
            else if (message.Topic.EndsWith("/health", StringComparison.Ordinal))
            {
                // Parsing every report would take longer than the firmware does.
                bool same = AlertsIn(message.Payload).SequenceEqual(AlertsIn(lastHealth));
                lastHealth = message.Payload;
                if (!same)
                {
                    Health health = Payloads.Health(lastHealth);
                    raised.AddRange(health.Alerts.Except(standing).Select(alert => (alert, health.UtcMs!.Value)));
                    standing = health.Alerts;
                }
            }
        });
        return new LineRun(walks, raised);
    }

    private static ReadOnlySpan<byte> AlertsIn(ReadOnlySpan<byte> health) => health[Math.Max(health.LastIndexOf("\"alerts\""u8), 0)..];
}
