using Gait.Data.Storage.Engines;
using Gait.Testing;

namespace Gait.Data.Tests.Support;

/// <summary>One server for all the tests, each of which gets a schema of its own.</summary>
[TestClass]
internal sealed class SharedPostgres
{
    private static readonly Lazy<Task<PostgresServer>> Server = new(PostgresServer.StartAsync);

    public static async Task<string> NewUrlAsync()
    {
        string url = (await Server.Value).Url;
        string schema = $"t{Guid.NewGuid():N}";
        using var session = Session.Open(url, create: true);
        session.Execute($"CREATE SCHEMA {schema}");
        return $"{url}?options=-csearch_path%3D{schema}";
    }

    [AssemblyCleanup]
    public static async Task StopAsync()
    {
        if (Server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await Server.Value).DisposeAsync();
        }
    }
}
