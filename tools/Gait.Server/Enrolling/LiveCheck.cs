using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Setup;
using Gait.Setup.Checking;
using Gait.Setup.Learning;

namespace Gait.Server.Enrolling;

/// <summary>One line of what a live check tells its page. These properties are its JSON; one with none only keeps the line open.</summary>
internal sealed record LiveNews
{
    /// <summary>What to do next, or how far the work has come.</summary>
    public string? Say { get; init; }

    /// <summary>A sensor that has just fired, or an address that is no sensor's.</summary>
    public string? Fired { get; init; }

    /// <summary>A walk that has just been measured, in words.</summary>
    public string? Walk { get; init; }

    public IReadOnlyList<CheckResult>? Checks { get; init; }

    /// <summary>Whether all went well. Only the last line has it.</summary>
    public bool? Passed { get; init; }
}

/// <summary>Does what `gait check` and `gait learn` do, through the service, for a person who stands in the home with a phone.</summary>
internal sealed class LiveCheck(Home home, Gateways gateways, Action<LiveNews> tell)
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(5);

    /// <summary>A gateway tries new settings for five minutes before it answers that they failed.</summary>
    private static readonly TimeSpan SettingsTimeLimit = TimeSpan.FromMinutes(6);

    public async Task CheckAsync(CancellationToken cancel)
    {
        var check = new GatewayCheck(home, TimeLimit, Say) { Saw = Show, Progress = checks => tell(new() { Checks = checks }) };
        List<CheckResult> results = await check.RunAsync(() => gateways.ConnectAsync(home.Name, cancel), cancel);
        bool passed = results.TrueForAll(result => result.Passed);
        tell(new() { Checks = results, Passed = passed, Say = GatewayCheck.Conclusion(passed) });
    }

    /// <summary>Finds the order of the line's sensors, and stores the home file only once the gateway runs it.</summary>
    public async Task LearnAsync(string db, string who, CancellationToken cancel)
    {
        var draft = new HomeDraft(home, caution => Say($"Note: {caution}"));
        if (home.Line is null)
        {
            draft.AddUsualLine();
        }

        await using GatewayClient gateway = await gateways.ConnectAsync(home.Name, cancel);

        // Otherwise the stored file would undo settings that the gateway was given from another copy.
        if (!Verdicts.Settings(home, await gateway.FreshHealthAsync(_ => { }, GatewayRequests.ReplyTimeLimit, cancel)).Passed)
        {
            throw new JobFailedException("The gateway's settings differ from the stored home file. Run `gait configure --db` first.");
        }

        await using (GatewayBurstSource air = await GatewayBurstSource.ListenAsync(gateway, Show, cancel))
        {
            await new LiveLearner(draft, air.Bursts, TimeLimit, Say).LearnLineAsync(cancel);
        }

        if (HomeFile.ToJson(draft.Home) == HomeFile.ToJson(home))
        {
            tell(new() { Passed = true, Say = "The line's sensors are in the order that the home file gives." });
            return;
        }

        Say("Sending the new order to the gateway.");
        cancel.ThrowIfCancellationRequested();
        await SendAsync(gateway, draft.Home);
        using var database = Database.Open(db);
        database.Session.Audited(who, home.Name, $"Learned the line: {string.Join(", ", draft.LineAddresses)}.", () =>
        {
            database.StoreHome(draft.Home);
            return true;
        });
        string displaced = string.Concat(draft.Displaced().Select(sensor => $" {sensor.Id} has lost its address or pin to the line."));
        tell(new() { Passed = true, Say = $"The gateway runs the new order, and the stored home file has it.{displaced} Now check." });
    }

    // Once it is sent, the answer is awaited even if the page has gone, so that the stored file follows the gateway.
    private static async Task SendAsync(GatewayClient gateway, Home learned)
    {
        Reply reply;
        try
        {
            reply = await gateway.ConfigureAsync(DeviceSettings.Encode(learned), SettingsTimeLimit, null, CancellationToken.None);
        }
        catch (JobFailedException e)
        {
            throw new JobFailedException(
                $"The new order was not stored. {e.Message} On Mosquitto, only a service with `--user @operator` may send settings.", e);
        }

        if (!reply.Ok)
        {
            throw new JobFailedException($"The gateway refused the new order: {reply.Detail}.");
        }
    }

    private void Say(string text) => tell(new() { Say = text.Trim() });

    private void Show(GatewayMessage message)
    {
        if (message is { Name: Topics.Radio, Retained: false } && message.Read(Payloads.Radio) is { State: not "off" } burst)
        {
            tell(new() { Fired = home.Sensors.FirstOrDefault(sensor => sensor.Source == burst.Address)?.Id ?? burst.Address });
        }
        else if (message is { Name: Topics.Walk, Retained: false })
        {
            Walk walk = message.Read(Payloads.Walk);
            tell(new() { Walk = $"{walk.SpeedMmS / 1000.0:0.00} m/s, {TestWalk.Name(walk.Direction)}" });
        }
    }
}
