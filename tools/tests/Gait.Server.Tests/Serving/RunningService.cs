using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gait.Cli;
using Gait.Testing;

namespace Gait.Server.Tests.Serving;

/// <summary>`gait serve` or `gait demo --serve` in this process, on a free loopback port.</summary>
internal sealed partial class RunningService : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly StringBuilder _log = new();
    private readonly TextWriter _writer;
    private readonly Task<int> _run;

    private RunningService(string[] args, Dictionary<string, string>? environment)
    {
        _writer = TextWriter.Synchronized(new StringWriter(_log));
        var terminal = new Terminal(TextReader.Null, _writer, _writer, name => environment?.GetValueOrDefault(name));
        _run = Task.Run(() => GaitCommand.RunAsync([.. args, "--listen", "127.0.0.1:0"], terminal, _stop.Token));
    }

    public HttpClient Client { get; } = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });

    public Uri Address => Client.BaseAddress!;

    /// <summary>What the service printed, with its token if it has one.</summary>
    public string Link { get; private set; } = "";

    public string Log
    {
        get
        {
            lock (_writer)
            {
                return _log.ToString();
            }
        }
    }

    public static async Task<RunningService> StartAsync(string[] args, Dictionary<string, string>? environment = null)
    {
        var service = new RunningService(args, environment);
        await Eventually.TrueAsync(() => AddressIn().IsMatch(service.Log) || service._run.IsCompleted, () => service.Log);
        Assert.IsFalse(service._run.IsCompleted, service.Log);
        Match link = AddressIn().Match(service.Log);
        (service.Link, service.Client.BaseAddress) = (link.Value, new Uri(link.Groups["address"].Value));
        if (link.Groups["token"].Success)
        {
            service.Client.DefaultRequestHeaders.Authorization = new("Bearer", link.Groups["token"].Value);
        }

        return service;
    }

    public static Task<RunningService> WithOwnBrokerAsync(
        string db, string[]? more = null, Dictionary<string, string>? environment = null) =>
        StartAsync(
            ["serve", "--db", db, "--embedded-broker", "--broker", $"mqtt://127.0.0.1:{FreePort.Next()}", .. more ?? []], environment);

    public Task WaitForAsync(string text) =>
        Eventually.TrueAsync(() => Log.Contains(text, StringComparison.Ordinal), () => $"{text} in {Log}");

    public async Task<HttpStatusCode> StatusAsync(string path)
    {
        using HttpResponseMessage response = await Client.GetAsync(path);
        return response.StatusCode;
    }

    /// <summary>Asks until the answer has this status.</summary>
    public Task WaitForAsync(string path, HttpStatusCode status) =>
        Eventually.TrueAsync(() => StatusAsync(path).GetAwaiter().GetResult() == status, () => $"{status} from {path}. {Log}");

    /// <summary>The list that /api/homes or /api/alarms gives.</summary>
    public async Task<JsonNode[]> ListAsync(string what, string query = "") =>
        [.. JsonNode.Parse(await Client.GetStringAsync($"/api/{what}{query}"))![what]!.AsArray().OfType<JsonNode>()];

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Assert.AreEqual(0, await _run.WaitAsync(Eventually.TimeLimit), Log);
        Client.Dispose();
        _stop.Dispose();
        await _writer.DisposeAsync();
    }

    [GeneratedRegex(@"(?<address>https?://127\.0\.0\.1:\d+/)(\?token=(?<token>\w+))?")]
    private static partial Regex AddressIn();
}
