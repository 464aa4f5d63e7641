using System.Text.Json;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;

namespace Gait.Simulation.Demo;

/// <summary>One home of <see cref="DemoFleet"/>.</summary>
/// <param name="Name">The home's name.</param>
/// <param name="Story">What is true of it, in a few words.</param>
/// <param name="Series">Its walks. Day <paramref name="Days"/> is today.</param>
/// <param name="Days">How many whole days it has.</param>
internal sealed record DemoHome(string Name, string Story, RealisticSeries Series, int Days)
{
    /// <summary>Adds those who share the line.</summary>
    public Func<SimulatedHousehold, SimulatedHousehold>? Others { get; init; }

    public bool HasFile { get; init; } = true;

    /// <summary>What its gateway reports.</summary>
    public Alert? Alert { get; init; }

    /// <summary>How long ago its gateway lost its power; 0 for one that runs.</summary>
    public long SilentForMs { get; init; }

    public Home Home => SampleHomes.Line(Name);

    /// <summary>The walks, moved by whole days so that they end at <paramref name="nowMs"/>.</summary>
    public IEnumerable<Walk> Walks(long nowMs, int seed)
    {
        long shiftMs = nowMs - (nowMs % LocalCalendar.DayMs) - WalkSeries.StartOfDayUtcMs(Days);
        HomeHistory history = Others?.Invoke(new SimulatedHousehold(Series)).Draw(Days + 1, seed) ?? Series.Draw(Days + 1, seed);
        return history.Walks
            .Select(walk => walk with { UtcMs = walk.UtcMs + shiftMs })
            .Where(walk => walk.UtcMs < nowMs - SilentForMs);
    }

    /// <summary>The least that a health report can say.</summary>
    public byte[] Health(long utcMs) => JsonSerializer.SerializeToUtf8Bytes(new
    {
        epoch = "00000002",
        t = utcMs,
        alerts = new[] { Alert }.OfType<Alert>().Select(alert => new { name = alert.Name, sensor = alert.Sensor }),
    });
}
