using System.Collections.Specialized;
using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Gait.Cli.Tests;
using Gait.Data.Tests.Support;
using Gait.Model;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Gait.Testing;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class WebhookTests
{
    // The example with which the Standard Webhooks libraries test themselves.
    private const string Secret = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw";

    private static readonly Alarm Marked =
        ServiceNotice.Of(Wire.T0, "Slower by *5* cm/s, é.") with { Home = "<!channel> a.b", Resident = "B" };

    [TestMethod]
    public async Task APostIsSignedAsTheSpecificationSaysAndKeepsItsIdWhenRepeated()
    {
        using var receiver = new Webhook();
        var settings = WebhookSettings.Parse(receiver.Url, null, Secret);
        using var channel = new WebhookChannel(settings, TimeProvider.System);

        await channel.AttemptAsync([Marked], CancellationToken.None);
        await channel.AttemptAsync([Marked], CancellationToken.None);

        Assert.AreEqual(
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
            settings.Signature("msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, """{"test": 2432232314}"""u8.ToArray()));
        (string body, NameValueCollection headers, _) = receiver.Posts.First();
        long timestampS = long.Parse(headers["webhook-timestamp"]!, CultureInfo.InvariantCulture);
        Assert.AreEqual(settings.Signature(headers["webhook-id"]!, timestampS, Encoding.UTF8.GetBytes(body)), headers["webhook-signature"]);
        Assert.AreEqual(DateTimeOffset.UtcNow.ToUnixTimeSeconds(), timestampS, delta: 300.0);
        Assert.MatchesRegex(@"^\w+$", receiver.Posts.Select(post => post.Headers["webhook-id"]).Distinct().Single());
        Assert.StartsWith("GaitGateway/", headers["User-Agent"]);
        Assert.ThrowsExactly<BadInputException>(() => WebhookSettings.Parse(receiver.Url, null, "a short phrase"));
    }

    [TestMethod]
    public void TheBodyHasWhatSlackAndTeamsShowWithNamesAsPlainText()
    {
        JsonNode body = JsonNode.Parse(WebhookBody.Of(Marked))!;

        Assert.AreEqual("&lt;!channel&gt; a.b (B): Equipment. Slower by *5* cm/s, é.", (string?)body["text"]);
        Assert.IsFalse((bool)body["mrkdwn"]!);
        JsonNode card = body["attachments"]!.AsArray().Single()!;
        Assert.AreEqual("message application/vnd.microsoft.card.adaptive", $"{body["type"]} {card["contentType"]}");
        CollectionAssert.AreEqual(
            new[] { "TextRun <!channel> a.b (B): Equipment", $"TextRun {Marked.Summary}" },
            card["content"]!["body"]!.AsArray()
                .Select(block => $"{block!["inlines"]![0]!["type"]} {block["inlines"]![0]!["text"]}").ToArray());
        Assert.AreEqual("B", (string?)body["resident"]);
    }

    [TestMethod]
    public async Task NtfyShowsTheAlarmInWords()
    {
        using var folder = new TempFolder();
        string address = $"127.0.0.1:{FreePort.Next()}";
        using var ntfy = new ChildProcess(
            Programs.Find("ntfy", "ntfy"), ["serve", "--config", folder.Write("server.yml", ""), "--listen-http", address]);
        using var channel = new WebhookChannel(WebhookSettings.Parse($"http://{address}/alarms", null, Secret), TimeProvider.System);

        await Eventually.TrueAsync(() => channel.AttemptAsync([Marked], CancellationToken.None).Result.IsTaken, ntfy.ToString);

        using var phone = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        JsonNode shown = JsonNode.Parse(await phone.GetStringAsync($"http://{address}/alarms/json?poll=1"))!;
        Assert.AreEqual($"<!channel> a.b (B): Equipment|{Marked.Summary}", $"{shown["title"]}|{shown["message"]}");
    }

    [TestMethod]
    [DataRow(429, "120", 120)]
    [DataRow(503, "3600", 3600)]
    [DataRow(429, null, 10)]
    [DataRow(410, null, 86_400)]
    public async Task TheWholeChannelWaitsAsLongAsTheReceiverAsksOnEveryInstance(int status, string? retryAfter, int waitS)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        using var receiver = new Webhook { Status = (HttpStatusCode)status, RetryAfter = retryAfter };
        using var channel = new WebhookChannel(WebhookSettings.Parse(receiver.Url, null, null), service.Time);
        Sending[] instances = [service.SendingBy(channel), service.SendingBy(channel)];
        int PostsAfter(long waitMs)
        {
            db.NowMs += waitMs;
            Array.ForEach(instances, instance => service.Steps(instance, 3));
            return receiver.Posts.Count;
        }

        PostsAfter(0);
        service.Raise([channel], "a", "b", "c");
        Assert.AreEqual(1, PostsAfter(0));
        Assert.AreEqual(1, PostsAfter((waitS - 1) * 1000L));
        (receiver.Status, receiver.RetryAfter) = (HttpStatusCode.NoContent, null);
        Assert.AreEqual(4, PostsAfter(1000));
    }

    [TestMethod]
    public async Task APauseUntilADateIsTakenOnTheReceiversClockAndEndsWhenOursIsCorrected()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        var service = new SteppedService(db);
        string until = DateTimeOffset.UtcNow.AddHours(2).ToString("r", CultureInfo.InvariantCulture);
        using var receiver = new Webhook { Status = HttpStatusCode.TooManyRequests, RetryAfter = until };
        using var channel = new WebhookChannel(WebhookSettings.Parse(receiver.Url, null, null), service.Time);
        Sending sending = service.SendingBy(channel);
        service.Raise([channel], "a");

        db.NowMs = DateTimeOffset.UtcNow.AddYears(1).ToUnixTimeMilliseconds();
        service.Steps(sending, 1);
        db.NowMs += 60 * SteppedService.MinuteMs;
        service.Steps(sending, 1);
        Assert.HasCount(1, receiver.Posts);

        db.NowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        service.Steps(sending, 1);
        Assert.HasCount(2, receiver.Posts);
    }

    [TestMethod]
    public async Task ATestAlarmPrintsEachChannelsAnswerBesideTheRunningService()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using var receiver = new Webhook { Status = HttpStatusCode.BadRequest, Reason = "no_text at /secret-path\n" };
        string[] args = ["serve", "--db", db.Db, "--embedded-broker", "--broker", $"mqtt://127.0.0.1:{FreePort.Next()}"];
        string[] test = [.. args, "--webhook", $"{receiver.Url}secret-path", "--test-alarm"];

        GaitRun alone = (await GaitRun.OfAsync(test)).Expect(1);
        Assert.Contains("mqtt: not tried.", alone.Out);
        Assert.MatchesRegex(@"webhook: FAILED\. .* status 400: no_text at /\*\*\*\.", alone.Out);
        Assert.IsFalse(File.Exists(db.Db));

        (receiver.Status, receiver.Reason) = (HttpStatusCode.OK, "");
        await using RunningService service = await RunningService.StartAsync(args);
        await service.WaitForAsync("Collecting");
        GaitRun beside = (await GaitRun.OfAsync(test)).Expect(0);
        Assert.MatchesRegex(@"mqtt: sent\..*\s+webhook: sent\. .* status 200", beside.Out);
        Assert.IsEmpty(await service.ListAsync("alarms"));
    }
}
