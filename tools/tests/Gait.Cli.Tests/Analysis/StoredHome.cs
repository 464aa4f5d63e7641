using System.Text.Json.Nodes;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Testing;

namespace Gait.Cli.Tests.Analysis;

/// <summary>A history as a user has it: a home file and a database in a scratch folder.</summary>
internal sealed class StoredHome : IDisposable
{
    public StoredHome(HomeHistory history)
    {
        HomeFile.Save(history.Home, Config);
        using var database = Database.Open(Db, create: true);
        database.AddWalks(history.Home.Name, history.Walks);
        database.AddFirings(history.Home.Name, history.Firings);
    }

    public TempFolder Folder { get; } = new();

    public string Config => Folder.PathOf("home.json");

    public string Db => Folder.PathOf("gait.db");

    public Task<GaitRun> RunAsync(params string[] args) => GaitRun.OfAsync([.. args, "--config", Config, "--db", Db]);

    public async Task<JsonNode> JsonAsync(params string[] args) =>
        JsonNode.Parse((await RunAsync(["analyze", .. args, "--json"])).Expect(0).Out)!;

    public void Dispose() => Folder.Dispose();
}
