using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Server.Pages.Access;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed partial class LoginTests
{
    private const string Password = "a long pass:word é";
    private const string Shared = "the shared password";

    [TestMethod]
    public async Task AViewerARemovedLoginTheSharedPasswordAndAnotherSiteChangeNothing()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, EndingToday(Slowing("h001", from: 60, days: 70), days: 70));
        Add(db, ("Cora", Role.Coordinator), ("vic", Role.Viewer), ("gone", Role.Coordinator));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db, null, new() { ["GAIT_WEB_PASSWORD"] = Shared });
        await service.WaitForAsync("Raised h001");
        using Person cora = await Person.LogInAsync(service, " cora"), vic = await Person.LogInAsync(service, "vic");
        using Person gone = await Person.LogInAsync(service, "gone"), program = new(service);
        program.Client.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"Cora:{Shared}")));
        await program.ReadTokenAsync("/login");
        (await GaitRun.OfAsync(["user", "remove", "GONE", "--db", db.Db])).Expect(0);
        Dictionary<string, string> form = new()
        {
            ["id"] = db.Texts("SELECT id FROM alarms").Single(),
            ["acknowledge"] = "true",
            ["note"] = "Phoned.",
            ["name"] = "vic",
            ["role"] = "coordinator",
            ["password"] = Password,
            ["confirm"] = "h001",
            ["from"] = "2000-01-01",
        };
        string[] changes =
        [
            "/alarms", "/logins", "/logins?handler=Password", "/logins?handler=Remove", "/homes/h001", "/check?home=h001",
            .. ((string[])["Retire", "Reinstate", "Stop", "Resume", "Erase"]).Select(handler => $"/leave?home=h001&handler={handler}"),
        ];
        int recorded = AuditLog.Count(db.Database.Session, null);

        foreach (string change in changes)
        {
            Assert.AreEqual(HttpStatusCode.Forbidden, await vic.PostAsync(change, form), change);
            Assert.AreEqual(HttpStatusCode.Forbidden, await program.PostAsync(change, form), change);
            Assert.AreEqual(HttpStatusCode.Unauthorized, await gone.PostAsync(change, form), change);
            Assert.AreEqual(HttpStatusCode.Forbidden, await cora.PostAsync(change, form, origin: "https://other.example.org"), change);
            Assert.AreEqual(HttpStatusCode.BadRequest, await cora.PostAsync(change, form, token: vic.Token), change);
        }

        Assert.AreEqual(recorded, AuditLog.Count(db.Database.Session, null));
        Assert.IsTrue((bool)JsonNode.Parse(await program.Client.GetStringAsync("/api/alarms"))!["alarms"]![0]!["open"]!);
        Assert.DoesNotContain("<textarea", await vic.Client.GetStringAsync("/alarms"));
        Assert.AreEqual(HttpStatusCode.Forbidden, await vic.GetAsync("/logins"));
        Assert.AreEqual(HttpStatusCode.Forbidden, await vic.GetAsync("/audit"));

        Assert.AreEqual(HttpStatusCode.SeeOther, await cora.PostAsync("/alarms", form));
        Assert.AreEqual("Cora", db.Texts("SELECT acknowledged_by FROM alarms").Single());
        Assert.MatchesRegex(
            "(?s)Cora  h001  Acknowledged.*Cora  h001  Added a note.*command line.*Removed the login gone",
            (await GaitRun.OfAsync(["audit", "--db", db.Db])).Expect(0).Out);
    }

    [TestMethod]
    public async Task ASessionServesOnEveryInstanceUntilItsPasswordChangesAndTheFirstLoginEndsTheLink()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        await using RunningService first = await RunningService.WithOwnBrokerAsync(db.Db);
        Assert.AreEqual(HttpStatusCode.OK, await first.StatusAsync("/logins"));
        Add(db, ("cora", Role.Coordinator));
        Assert.AreEqual(HttpStatusCode.Unauthorized, await first.StatusAsync("/api/homes"));
        using Person cora = await Person.LogInAsync(first, "cora");
        await using RunningService second = await RunningService.WithOwnBrokerAsync(db.Db);
        second.Client.DefaultRequestHeaders.Authorization =
            new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"cora:{Password}")));

        Assert.AreEqual(second.Address.AbsoluteUri, second.Link);
        Assert.AreEqual(HttpStatusCode.OK, await cora.GetAsync($"{second.Address}api/homes"));
        Assert.AreEqual(HttpStatusCode.OK, await second.StatusAsync("/api/homes"));

        Logins.SetPassword(db.Database.Session, "test", Logins.Require(db.Database.Session, "cora"), "another long password");
        Assert.AreEqual(HttpStatusCode.Unauthorized, await cora.GetAsync($"{second.Address}api/homes"));
        Assert.AreEqual(HttpStatusCode.Unauthorized, await second.StatusAsync("/api/homes"));
    }

    [TestMethod]
    public async Task TheFormLeadsToNoOtherSiteAndLimitsGuesses()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Add(db, ("cora", Role.Coordinator));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(db.Db);
        using Person visitor = new(service), guesser = new(service);
        Dictionary<string, string> right = new() { ["name"] = "cora", ["password"] = Password };
        await visitor.ReadTokenAsync("/login");
        await guesser.ReadTokenAsync("/login");

        Assert.AreEqual(HttpStatusCode.SeeOther, await visitor.PostAsync("/login?next=//other.example.org/", right));
        Assert.AreEqual("/", visitor.SentTo);

        // The limit's minute may end among the guesses.
        for (int guess = 0; await guesser.PostAsync("/login", new() { ["name"] = "cora" }) == HttpStatusCode.Forbidden; guess++)
        {
            Assert.IsLessThan(40, guess);
        }

        Assert.AreEqual(HttpStatusCode.TooManyRequests, await guesser.PostAsync("/login", right));
        Assert.AreEqual(HttpStatusCode.OK, await visitor.GetAsync("/"));
    }

    [TestMethod]
    public async Task TheCommandStoresOnlyAHashAndRefusesWhatCouldNotLogIn()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Task<GaitRun> AddAsync(string name, string role, string password) => GaitRun.OfAsync(
            ["user", "add", name, "--db", db.Db, "--role", role], input: null, new() { ["GAIT_NEW_PASSWORD"] = password });

        (await AddAsync("Zoë O'Neil", "coordinator", Password)).Expect(0);
        Assert.Contains("has a login already", (await AddAsync("zoë o'neil", "viewer", Password)).Expect(2).Error);
        Assert.Contains("12 characters", (await AddAsync("vic", "viewer", "short")).Expect(2).Error);
        Assert.Contains("is no role", (await AddAsync("vic", "0", Password)).Expect(2).Error);
        Assert.Contains("login's name", (await AddAsync("a:b", "viewer", Password)).Expect(2).Error);
        Assert.Contains("login's name", (await AddAsync(" ", "viewer", Password)).Expect(2).Error);

        Assert.AreEqual("coordinator  Zoë O'Neil", (await GaitRun.OfAsync(["user", "list", "--db", db.Db])).Expect(0).Out.Trim());
        Assert.DoesNotContain(Password, db.Texts("SELECT password_hash FROM logins").Single());
    }

    private static void Add(TestDatabase db, params (string Name, Role Role)[] people) =>
        Array.ForEach(people, person => Logins.Add(db.Database.Session, "test", person.Name, person.Role, Password));

    [GeneratedRegex("name=\"__RequestVerificationToken\" type=\"hidden\" value=\"([^\"]+)")]
    private static partial Regex FormToken();

    /// <summary>A visitor with cookies of their own.</summary>
    private sealed class Person(RunningService service) : IDisposable
    {
        public HttpClient Client { get; } =
            new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { BaseAddress = service.Address };

        public string Token { get; private set; } = "";

        public string? SentTo { get; private set; }

        public static async Task<Person> LogInAsync(RunningService service, string name)
        {
            var person = new Person(service);
            await person.ReadTokenAsync("/login");
            Assert.AreEqual(HttpStatusCode.SeeOther, await person.PostAsync("/login", new() { ["name"] = name, ["password"] = Password }));
            await person.ReadTokenAsync("/account");
            return person;
        }

        public async Task ReadTokenAsync(string page) => Token = FormToken().Match(await Client.GetStringAsync(page)).Groups[1].Value;

        public async Task<HttpStatusCode> GetAsync(string page)
        {
            using HttpResponseMessage response = await Client.GetAsync(page);
            return response.StatusCode;
        }

        public async Task<HttpStatusCode> PostAsync(string page, Dictionary<string, string> form, string origin = "", string? token = null)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, page)
            {
                Content = new FormUrlEncodedContent(form.Append(new("__RequestVerificationToken", token ?? Token))),
                Headers = { { "Origin", origin } },
            };
            using HttpResponseMessage response = await Client.SendAsync(request);
            SentTo = response.Headers.Location?.OriginalString;
            return response.StatusCode;
        }

        public void Dispose() => Client.Dispose();
    }
}
