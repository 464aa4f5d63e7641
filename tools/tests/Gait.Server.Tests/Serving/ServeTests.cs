using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Cli.Tests;
using Gait.Data.Tests.Support;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Testing;
using Json.Schema;
using MimeKit;
using MQTTnet;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class ServeTests
{
    [TestMethod]
    public async Task ASlowingReachesEveryChannelThoughTheyFailAndTheServiceIsRestarted()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 70), days: 70));
        Store(db.Database, EndingToday(Slowing("h002", from: 40, days: 90), days: 90));
        using Mosquitto broker = await Mosquitto.StartOpenAsync();
        using var webhook = new Webhook { Status = HttpStatusCode.Found };
        using var mailbox = new Mailbox();
        string[] args =
        [
            "serve", "--db", db.Db, "--broker", broker.Url, "--webhook", webhook.Url + "secret-path",
            "--smtp", mailbox.Url, "--mail-from", "gait@example.org", "--mail-to", "nurse@example.org",
        ];
        Dictionary<string, string> environment = new() { ["GAIT_WEBHOOK_TOKEN"] = "t0ken" };

        broker.Kill();
        await using (RunningService first = await RunningService.StartAsync(args, environment))
        {
            await first.WaitForAsync("answered with status 302");
            Assert.AreEqual(HttpStatusCode.ServiceUnavailable, await first.StatusAsync("/healthz"));
            string page = await first.Client.GetStringAsync("/");
            Assert.Contains("could not be sent by webhook", page);
            Assert.DoesNotContain("secret-path", page + first.Log);
        }

        await broker.RestartAsync();
        webhook.Status = HttpStatusCode.OK;
        mailbox.Open();
        ConcurrentQueue<string> published = [];
        using IMqttClient subscriber = BrokerConnection.NewClient();
        subscriber.ApplicationMessageReceivedAsync += received =>
            Task.Run(() => published.Enqueue(received.ApplicationMessage.ConvertPayloadToString()));
        var connection = new BrokerConnection(BrokerUrl.Parse(broker.Url));
        await connection.ConnectAsync(subscriber, connection.Options("reader").Build(), CancellationToken.None);
        await subscriber.TrySubscribeAsync(["gait/v1/h001/alarm", "gait/v1/h002/alarm"], CancellationToken.None);
        await using RunningService second = await RunningService.StartAsync(args, environment);
        await Eventually.TrueAsync(() => !published.IsEmpty && db.Count("deliveries WHERE sent_ms IS NULL") == 0, () => second.Log);

        JsonObject alarm = JsonNode.Parse(published.Single())!.AsObject();
        Assert.AreEqual("id home kind raised summary", string.Join(' ', alarm.Select(field => field.Key)));
        var schema = JsonSchema.FromText(await File.ReadAllTextAsync(Repository.PathOf("docs/schemas/alarm.schema.json")));
        Assert.IsTrue(schema.Evaluate(JsonSerializer.SerializeToElement(alarm)).IsValid);
        Assert.MatchesRegex(@"^h001/slowing/\d{4}-\d\d-\d\d$", (string)alarm["id"]!);
        Assert.MatchesRegex(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$", (string)alarm["raised"]!);
        Assert.IsTrue(webhook.Posts.All(post => post.Headers["Authorization"] == "Bearer t0ken"));
        JsonNode posted = JsonNode.Parse(webhook.Posts.Select(post => post.Body).Distinct().Single(body => !body.Contains("@fleet")))!;
        Assert.IsTrue(alarm.All(field => JsonNode.DeepEquals(field.Value, posted[field.Key])), posted.ToJsonString());
        MimeMessage digest = mailbox.Messages.Single();
        Assert.IsNull(digest.HtmlBody);
        Assert.Contains($"h001: {alarm["summary"]}", digest.TextBody!);
        Assert.Contains($"{second.Address}homes/h001", digest.TextBody!);
        Assert.DoesNotContain("h002", digest.TextBody!);
        Assert.IsTrue((bool)(await second.ListAsync("alarms", "?home=h002")).Single()["history"]!);

        await second.WaitForAsync("/healthz", HttpStatusCode.OK);
        broker.Kill();
        await second.WaitForAsync("/healthz", HttpStatusCode.ServiceUnavailable);
    }

    [TestMethod]
    public async Task TheMetricsAndTheExampleRulesPassPromtool()
    {
        string promtool = Programs.Find("promtool", "prometheus");
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 70), days: 70));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        await service.WaitForAsync("Analysed 1 home");

        string metrics = await service.Client.GetStringAsync("/metrics");
        string rules = Repository.PathOf("deploy/prometheus/gait.rules.yml");
        using var check = new ChildProcess(
            "sh",
            ["-c", "\"$0\" check metrics < \"$1\" && \"$0\" check rules \"$2\"", promtool, db.Folder.Write("metrics", metrics), rules]);

        Assert.AreEqual(0, await check.ExitCodeAsync(), check.ToString());
        Assert.Contains("gait_alarms_open{kind=\"slowing\"} 1\n", metrics);
        Assert.DoesNotContain("h001", metrics);
        string[] words = (await File.ReadAllTextAsync(rules)).Split(' ', '(', '[', '{', '\n');
        foreach (string name in words.Where(word => word.StartsWith("gait_", StringComparison.Ordinal)))
        {
            Assert.Contains($"# TYPE {name} ", metrics);
        }
    }

    [TestMethod]
    public async Task TheSystemdUnitPassesItsCheck()
    {
        using var check =
            new ChildProcess(Programs.Find("systemd-analyze", "systemd"), ["verify", Repository.PathOf("deploy/systemd/gait.service")]);

        Assert.AreEqual(0, await check.ExitCodeAsync(), check.ToString());
        Assert.DoesNotContain("gait.service", check.ToString());
    }

    [TestMethod]
    [DataRow("--listen 0.0.0.0:0", null, "need a login")]
    [DataRow("--listen [::]:0 --behind-proxy https://gait.example.org", null, "need a login")]
    [DataRow("--behind-proxy https://gait.example.org", null, "need a login")]
    [DataRow("--listen 0.0.0.0:0", "long enough a password", "unencrypted")]
    [DataRow("--behind-proxy http://gait.example.org", "long enough a password", "with TLS")]
    [DataRow("--listen 127.0.0.1:0", "short", "at least 12")]
    [DataRow("--listen 8080", null, "IP address with a port")]
    [DataRow("--webhook localhost/hook", null, "https://")]
    [DataRow("--webhook http://me:hunter2@localhost/", null, "holds a login")]
    [DataRow("--mail-to a@example.org", null, "needs all of")]
    [DataRow("--smtp smtp://me:hunter2@localhost --mail-from a@example.org --mail-to a@example.org", null, "holds a password")]
    [DataRow("--smtp smtp://localhost --mail-from a@example.org --mail-to nurse", null, "not one e-mail address")]
    [DataRow("--smtp smtp://localhost --mail-from a@example.org --mail-to a@example.org,b@example.org", null, "not one e-mail address")]
    [DataRow("--smtp smtp://localhost --mail-from a@example.org --mail-to a@example.org --smtp-helo a/b", null, "not a host name")]
    [DataRow("--keep-firings-days 0", null, "from 1 to")]
    public async Task UnsafeOrWrongOptionsAreRefusedBeforeAnythingIsMade(string options, string? password, string cause)
    {
        using var folder = new TempFolder();
        using var limit = new CancellationTokenSource(Eventually.TimeLimit);
        string[] args = ["serve", "--db", folder.PathOf("gait.db"), "--embedded-broker", "--broker", $"mqtt://127.0.0.1:{FreePort.Next()}"];

        GaitRun run =
            await GaitRun.OfAsync([.. args, .. options.Split(' ')], null, new() { ["GAIT_WEB_PASSWORD"] = password ?? "" }, limit.Token);

        Assert.Contains(cause, run.Expect(2).Error);
        Assert.DoesNotContain("hunter2", run.Error);
        Assert.IsEmpty(Directory.GetFiles(folder.Root));
    }
}
