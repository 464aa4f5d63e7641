using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Setup.Checking;

/// <summary>The last step before leaving a home: proves the whole way from each sensor to the broker.</summary>
/// <param name="home">The home file.</param>
/// <param name="timeLimit">How long the installer has to walk and wave.</param>
/// <param name="say">Speaks to the installer.</param>
internal sealed class GatewayCheck(Home home, TimeSpan timeLimit, Action<string> say)
{
    private const string LedCure = "Its LED blinks once for no Wi-Fi, and twice for no broker.";

    /// <summary>Is shown each message of the gateway while the installer walks.</summary>
    public Action<GatewayMessage> Saw { get; init; } = _ => { };

    /// <summary>Is told how the checks stand, whenever that may have changed.</summary>
    public Action<List<CheckResult>>? Progress { get; init; }

    private TimeSpan ReplyTimeLimit => timeLimit < GatewayRequests.ReplyTimeLimit ? timeLimit : GatewayRequests.ReplyTimeLimit;

    public static string Conclusion(bool passed) => passed ? "All is well: you can leave." : "Cure what failed, then check again.";

    public async Task<List<CheckResult>> RunAsync(Func<Task<GatewayClient>> connect, CancellationToken cancel)
    {
        var results = new List<CheckResult>();
        try
        {
            await using GatewayClient gateway = await connect();
            results.Add(CheckResult.Pass("broker", $"Reached {BrokerUrl.Format(gateway.Broker)}."));
            say("Asking the gateway how it is.");
            CheckEvidence evidence = await GatherAsync(gateway, cancel);
            results.Add(CheckResult.Pass("gateway", $"It reaches the broker, and runs version {evidence.Health.Version}."));
            results.AddRange(Verdicts.Of(home, evidence, evidence.HealthHeard));
        }
        catch (JobFailedException e)
        {
            results.Add(
                results.Count == 0 ? CheckResult.Fail("broker", e.Message) : CheckResult.Fail("gateway", $"{e.Message} {LedCure}"));
            results.Add(CheckResult.Fail(
                "the rest", "The clock, the receiver, the sensors and the walks cannot be checked until that is cured."));
        }

        return results;
    }

    private static void See(CheckEvidence evidence, GatewayMessage message)
    {
        switch (message)
        {
            case { Retained: true }:
                break;
            case { Name: Topics.Radio }:
                evidence.See(message.Read(Payloads.Radio));
                break;
            case { Name: Topics.Walk }:
                evidence.See(message.Read(Payloads.Walk));
                break;
            case { Name: Topics.Health }:
                evidence.See(message.Read(Payloads.Health));
                break;
        }
    }

    private async Task<CheckEvidence> GatherAsync(GatewayClient gateway, CancellationToken cancel)
    {
        var evidence = new CheckEvidence(home, await gateway.FreshHealthAsync(_ => { }, ReplyTimeLimit, cancel), say);
        if (Verdicts.Settings(home, evidence.Health) is { Passed: false } stale)
        {
            say(stale.Detail);
        }

        await gateway.OrderAsync(GatewayCommand.Listen((int)Math.Ceiling(timeLimit.TotalSeconds)), ReplyTimeLimit, cancel);
        if (evidence.Awaited.Length > 0)
        {
            say($"Walk the line once each way, 10 s apart, and wave at each sensor. Waiting up to {timeLimit.TotalSeconds:0} s for: "
                + $"{string.Join(", ", evidence.Awaited)}.");
            Progress?.Invoke([.. Verdicts.Of(home, evidence, evidence.HealthHeard)]);
            await foreach (GatewayMessage message in gateway.WatchFor(timeLimit, cancel))
            {
                See(evidence, message);
                Saw(message);
                Progress?.Invoke([.. Verdicts.Of(home, evidence, evidence.HealthHeard)]);
                if (evidence.Awaited.Length == 0)
                {
                    break;
                }
            }
        }

        await gateway.StopListeningAsync();
        evidence.See(await gateway.FreshHealthAsync(message => See(evidence, message), ReplyTimeLimit, cancel));
        return evidence;
    }
}
