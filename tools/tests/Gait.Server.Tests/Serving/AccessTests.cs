using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gait.Data.Tests.Support;
using Gait.Server.Pages.Access;
using Gait.Testing;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed partial class AccessTests
{
    private const string Password = "a long pass:word é";
    private const string FormField = "__RequestVerificationToken";

    private static readonly KeyValuePair<string, string> Acknowledge = new("acknowledge", "true");
    private static readonly string[] Pages = ["/", "/homes/h001", "/api/homes", "/api/alarms", "/metrics"];

    [TestMethod]
    public async Task UnderTheDefaultsOnlyThePrintedLinkOpensThePagesAndTheMonitorsNeedNone()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 10), days: 10));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        await service.WaitForAsync("Analysed 1 home");
        await service.WaitForAsync("Collecting");
        using var visitor = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = service.Address };
        Task<HttpStatusCode> BrowseAsync(string page) => SendAsync(visitor, new(HttpMethod.Get, page), "Accept", "text/html");

        foreach (string page in (string[])["/", "/homes/h001", "/homes/unknown", "/api/homes", "/api/alarms", "/?token=", "/?token=0"])
        {
            Assert.AreEqual(HttpStatusCode.Unauthorized, await BrowseAsync(page), page);
        }

        Assert.AreEqual(HttpStatusCode.Unauthorized, await SendAsync(visitor, new(HttpMethod.Post, "/alarms"), "Accept", "*/*"));
        Assert.AreEqual(HttpStatusCode.OK, await BrowseAsync("/healthz"));
        Assert.AreEqual(HttpStatusCode.OK, await BrowseAsync("/metrics"));
        Assert.Contains("h001", await visitor.GetStringAsync($"/api/homes{new Uri(service.Link).Query}"));

        Assert.AreEqual(HttpStatusCode.OK, await BrowseAsync(service.Link));
        Assert.AreEqual(HttpStatusCode.OK, await BrowseAsync("/homes/h001"));
    }

    [TestMethod]
    public async Task OnLoopbackOnlyItsOwnNamesAreAnsweredAndOnlyItsOwnFormsTaken()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 70), days: 70));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        await service.WaitForAsync("Raised h001");
        string id = (string)(await service.ListAsync("alarms")).Single()["id"]!;
        string token = FormToken().Match(await service.Client.GetStringAsync("/homes/h001")).Groups[1].Value;
        string own = service.Address.GetLeftPart(UriPartial.Authority);
        async Task<HttpStatusCode> PostAsync(string given, string origin, string note = "Phoned.")
        {
            using var form = new FormUrlEncodedContent([new("id", id), Acknowledge, new(FormField, given), new("note", note)]);
            return await SendAsync(service.Client, new(HttpMethod.Post, "/alarms") { Content = form }, "Origin", origin);
        }

        foreach (string page in Pages)
        {
            Assert.AreEqual(
                HttpStatusCode.BadRequest, await SendAsync(service.Client, new(HttpMethod.Get, page), "Host", "localhost.example.org"));
            Assert.AreEqual(HttpStatusCode.OK, await SendAsync(service.Client, new(HttpMethod.Get, page), "Host", "localhost:9000"));
        }

        Assert.AreEqual(HttpStatusCode.Forbidden, await PostAsync(token, "https://other.example.org"));
        Assert.AreEqual(HttpStatusCode.Forbidden, await PostAsync(token, "http://127.0.0.1:1"));
        Assert.AreEqual(HttpStatusCode.Forbidden, await PostAsync(token, "null"));
        Assert.AreEqual(HttpStatusCode.BadRequest, await PostAsync("", own));
        Assert.IsTrue((bool)(await service.ListAsync("alarms")).Single()["open"]!);

        Assert.AreEqual(HttpStatusCode.SeeOther, await PostAsync(token, own));
        Assert.AreEqual(HttpStatusCode.SeeOther, await PostAsync(token, own, "Another note."));
        JsonNode alarm = (await service.ListAsync("alarms")).Single();
        Assert.AreEqual("Phoned. Another note.", string.Join(' ', alarm["notes"]!.AsArray().Select(note => note!["text"])));
        Assert.AreEqual("Another note.", (string?)alarm["note"]);
        Assert.IsFalse((bool)(await service.ListAsync("homes")).Single()["needsAttention"]!);
        Assert.AreEqual(HttpStatusCode.NotFound, await service.StatusAsync("/homes/h002"));
        Assert.AreEqual(HttpStatusCode.BadRequest, await service.StatusAsync("/?sort=age"));
    }

    [TestMethod]
    public async Task AFormOutlastsARestartButTheLinkDoesNot()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 70), days: 70));
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
        string oldQuery;
        string token;
        await using (RunningService first = await RunningService.WithOwnBrokerAsync(db.Db))
        {
            await first.WaitForAsync("Raised h001");
            oldQuery = new Uri(first.Link).Query;
            token = FormToken().Match(await browser.GetStringAsync($"{first.Address}homes/h001{oldQuery}")).Groups[1].Value;
        }

        await using RunningService second = await RunningService.WithOwnBrokerAsync(db.Db);
        string id = db.Texts("SELECT id FROM alarms").Single();
        async Task<string> PostAsync(string query, string given)
        {
            using var form = new FormUrlEncodedContent([new("id", id), Acknowledge, new(FormField, given)]);
            using HttpResponseMessage response = await browser.PostAsync($"{second.Address}alarms{query}", form);
            return $"{(int)response.StatusCode} {await response.Content.ReadAsStringAsync()}";
        }

        Assert.StartsWith("401", await PostAsync(oldQuery, token));
        Assert.MatchesRegex("(?s)^400 .*This form is out of date", await PostAsync(new Uri(second.Link).Query, "stale"));
        Assert.StartsWith("303", await PostAsync(new Uri(second.Link).Query, token));
        Assert.DoesNotContain("AuthenticationScheme", second.Log);
    }

    [TestMethod]
    public async Task WithTlsAndALoginNothingButTheHealthCheckIsOpen()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 10), days: 10));
        using var authority = new TestAuthority(db.Folder.Root);
        (string certificate, string key) = authority.Issue("web", "127.0.0.1");
        await using RunningService service = await RunningService.WithOwnBrokerAsync(
            db.Db, ["--web-certificate", certificate, "--web-key", key, "--web-user", "nurse"], new() { ["GAIT_WEB_PASSWORD"] = Password });
        await service.WaitForAsync("Analysed 1 home");
        await service.WaitForAsync("Collecting");
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        trust.CustomTrustStore.ImportFromPemFile(authority.CaFile);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } })
        {
            BaseAddress = service.Address,
        };
        Task<HttpStatusCode> GetAsync(string page, string login) => SendAsync(
            client, new(HttpMethod.Get, page), "Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(login))}");

        foreach (string page in Pages)
        {
            Assert.AreEqual(HttpStatusCode.Unauthorized, await GetAsync(page, ""));
            Assert.AreEqual(HttpStatusCode.Unauthorized, await GetAsync(page, "nurse:wrong"));
            Assert.AreEqual(HttpStatusCode.Unauthorized, await GetAsync(page, $"other:{Password}"));
            Assert.AreEqual(HttpStatusCode.OK, await GetAsync(page, $"nurse:{Password}"));
        }

        Assert.AreEqual(HttpStatusCode.OK, await GetAsync("/healthz", ""));
        await Eventually.TrueAsync(
            () => GetAsync("/", "nurse:wrong").Result == HttpStatusCode.TooManyRequests, () => "a limit on wrong logins");
    }

    [TestMethod]
    public async Task BehindAProxyItsNameIsAnsweredItsFormsAreTakenAndEachVisitorIsLimitedAlone()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 70), days: 70));
        Logins.Add(db.Database.Session, "test", "nurse", Role.Coordinator, Password);
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db, ["--behind-proxy", "https://gait.example.org"]);
        await service.WaitForAsync("Raised h001");
        string id = db.Texts("SELECT id FROM alarms").Single();
        Task<HttpStatusCode> ProxyAsync(HttpRequestMessage request, string password, string visitor, string host = "gait.example.org")
        {
            request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"nurse:{password}")));
            request.Headers.Host = host;
            return SendAsync(service.Client, request, "X-Forwarded-For", visitor);
        }

        Assert.AreEqual(HttpStatusCode.Unauthorized, await service.StatusAsync("/"));
        Assert.AreEqual(HttpStatusCode.Unauthorized, await service.StatusAsync("/metrics"));
        service.Client.DefaultRequestHeaders.Authorization =
            new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"nurse:{Password}")));
        service.Client.DefaultRequestHeaders.Host = "gait.example.org";
        string token = FormToken().Match(await service.Client.GetStringAsync("/homes/h001")).Groups[1].Value;
        Task<HttpStatusCode> PostAsync(string origin)
        {
            var form = new FormUrlEncodedContent([new("id", id), Acknowledge, new(FormField, token)]);
            return ProxyAsync(
                new(HttpMethod.Post, "/alarms") { Content = form, Headers = { { "Origin", origin } } }, Password, "192.0.2.1");
        }

        Assert.AreEqual(HttpStatusCode.BadRequest, await ProxyAsync(new(HttpMethod.Get, "/"), Password, "192.0.2.1", "other.example.org"));
        Assert.AreEqual(HttpStatusCode.Forbidden, await PostAsync("https://other.example.org"));
        Assert.AreEqual(HttpStatusCode.SeeOther, await PostAsync("https://gait.example.org"));
        Assert.AreEqual("nurse", db.Texts("SELECT acknowledged_by FROM alarms").Single());

        // Some proxies add the visitor's port, which changes with each connection.
        int port = 5000;
        await Eventually.TrueAsync(
            () => ProxyAsync(new(HttpMethod.Get, "/"), "wrong", $"192.0.2.2:{port++}").Result == HttpStatusCode.TooManyRequests,
            () => "a limit");
        Assert.AreEqual(HttpStatusCode.TooManyRequests, await ProxyAsync(new(HttpMethod.Get, "/"), Password, "192.0.2.2"));
        Assert.AreEqual(HttpStatusCode.OK, await ProxyAsync(new(HttpMethod.Get, "/"), Password, "192.0.2.1:5000"));
    }

    [GeneratedRegex($"name=\"{FormField}\" type=\"hidden\" value=\"([^\"]+)")]
    private static partial Regex FormToken();

    private static async Task<HttpStatusCode> SendAsync(HttpClient client, HttpRequestMessage request, string header, string value)
    {
        using (request)
        {
            request.Headers.TryAddWithoutValidation(header, value);
            using HttpResponseMessage response = await client.SendAsync(request);
            return response.StatusCode;
        }
    }
}
