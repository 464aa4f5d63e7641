using Gait.Server.Alarms;
using Gait.Server.Delivering;

namespace Gait.Server.Tests.Serving;

/// <summary>A channel that notes what it is given.</summary>
internal sealed class Recorder(string name = MqttChannel.Word) : IChannel
{
    public string Name => name;

    public DigestSchedule? Digest { get; init; }

    public Func<Alarm, bool> Refuses { get; set; } = _ => false;

    public List<IReadOnlyList<Alarm>> Attempts { get; } = [];

    /// <summary>The homes of each attempt, as "a b+c".</summary>
    public string Tried => string.Join(' ', Attempts.Select(alarms => string.Join('+', alarms.Select(alarm => alarm.Home))));

    public Task<Answer> SendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
    {
        Attempts.Add(alarms);
        return Task.FromResult(alarms.Any(Refuses) ? new Answer(false, "Refused.") : new Answer(true, "Taken."));
    }
}
