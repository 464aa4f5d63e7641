using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Setup.Checking;

/// <summary>What a gateway has shown since a check began.</summary>
/// <param name="home">The home file.</param>
/// <param name="start">The gateway's health at the start.</param>
/// <param name="say">Tells the installer of each step forward.</param>
internal sealed class CheckEvidence(Home home, Health start, Action<string> say)
{
    /// <summary>A sensor heard this recently, as during `gait learn`, need not be waved at again.</summary>
    public const int RecentS = 600;

    private readonly HashSet<string> _heard = [];
    private readonly SortedSet<string> _strangers = new(StringComparer.Ordinal);
    private readonly Dictionary<int, Walk> _walks = [];
    private Health? _latest;
    private bool _anyBurst;

    public Health Health => _latest ?? start;

    /// <summary>When <see cref="Health"/> arrived.</summary>
    public DateTimeOffset HealthHeard { get; private set; } = DateTimeOffset.UtcNow;

    public bool ReceiverHeard => _anyBurst || Health.RadioFrames > start.RadioFrames || Health.RadioAgeS <= RecentS;

    /// <summary>Addresses with motion that the home file lacks.</summary>
    public IReadOnlyCollection<string> Strangers => _strangers;

    /// <summary>What the installer can still bring about.</summary>
    public string[] Awaited =>
    [
        .. home.Sensors.Where(sensor => sensor.Source is not null && !Heard(sensor)).Select(sensor => sensor.Id),
        .. TestWalk.Directions.Where(way => home.Line is not null && !Walked(way)).Select(way => $"a {TestWalk.Name(way)}"),
    ];

    public bool Heard(Sensor sensor) =>
        _heard.Contains(sensor.Id) || start.SensorAgesS.GetValueOrDefault(sensor.Id) <= RecentS;

    /// <summary>It was on when the check began, and still is. A part that is wired inverted rests so, and is heard all the same.</summary>
    public bool RestsOn(Sensor sensor) => sensor.Pin is { } pin && start.PinsOn.Contains(pin) && Health.PinsOn.Contains(pin);

    /// <summary>A good walk in that direction, or else the latest.</summary>
    public Walk? WalkOf(int direction) => _walks.GetValueOrDefault(direction);

    public void See(Health health)
    {
        (_latest, HealthHeard) = (health, DateTimeOffset.UtcNow);
        _heard.UnionWith(health.SensorAgesS.Where(sensor => sensor.Value <= RecentS).Select(sensor => sensor.Key));
    }

    public void See(RadioBurst burst)
    {
        _anyBurst |= PinName.Parse(burst.Address) is null;
        if (burst.State == "off")
        {
            return;
        }

        if (home.Sensors.FirstOrDefault(sensor => sensor.Source == burst.Address) is not { } known)
        {
            _strangers.Add(burst.Address);
        }
        else if (_heard.Add(known.Id))
        {
            say($"  heard {known.Id}");
        }
    }

    public void See(Walk walk)
    {
        // An old walk from a backlog or a resend proves nothing about the line as it is now.
        if ((walk.Epoch == start.Epoch && walk.Seq < start.Walks.Next) || Walked(walk.Direction))
        {
            return;
        }

        _walks[walk.Direction] = walk;
        CheckResult result = TestWalk.Judge(home, walk.Direction, walk);
        say($"  {result.Name}: {result.Detail}");
    }

    private bool Walked(int direction) => TestWalk.Judge(home, direction, WalkOf(direction)).Passed;
}
