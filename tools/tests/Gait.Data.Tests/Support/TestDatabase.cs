using System.Buffers;
using System.Text;
using Gait.Data.Storage;
using Gait.Model.Records;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using Gait.Testing;

namespace Gait.Data.Tests.Support;

/// <summary>An empty database, with the collector's steps at hand and a clock that the test moves.</summary>
internal sealed class TestDatabase : IDisposable
{
    public const long GraceMs = 2000;

    private Database? _database;

    private TestDatabase(string? url) => Db = url ?? Folder.PathOf("gait.db");

    public TempFolder Folder { get; } = new();

    public string Db { get; }

    public Database Database => _database ??= Database.Open(Db, create: true);

    public long NowMs { get; set; } = Wire.T0;

    public List<string> Warnings { get; } = [];

    public static async Task<TestDatabase> CreateAsync(Engine engine = Engine.Sqlite) =>
        new(engine == Engine.Postgres ? await SharedPostgres.NewUrlAsync() : null);

    public StoreCounts Receive(params IEnumerable<(string Topic, string Payload)> messages) => Receive(retained: false, messages);

    public StoreCounts Receive(bool retained, params IEnumerable<(string Topic, string Payload)> messages) =>
        new MessageStore(Database.Session, new ListLog<TestDatabase>(Warnings))
            .Write([.. messages.Select(message => Incoming.Read(message.Topic, Bytes(message.Payload), retained, NowMs))]);

    public List<ResendRequest> Look(long afterMs = 0) =>
        new ResendPlanner(GraceMs, new ListLog<TestDatabase>(Warnings)).Look(Database.Session, NowMs += afterMs);

    /// <summary>Notices the gaps, lets their grace pass, and returns the requests.</summary>
    public List<ResendRequest> Chase() => [.. Look(), .. Look(GraceMs)];

    public List<Walk> Walks(string home = Wire.Home) => [.. Database.ReadWalks(home, Period.All)];

    public List<Firing> Firings(string home = Wire.Home) => [.. Database.ReadFirings(home, Period.All)];

    public HomeStatus Status(string home = Wire.Home) => FleetStatus.Read(Database, NowMs).Homes.Single(status => status.Home == home);

    public long Count(string table) => Database.Session.Number($"SELECT count(*) FROM {table}") ?? 0;

    public List<string> Texts(string sql) => [.. Database.Session.Read<string>(sql)];

    public void Dispose()
    {
        _database?.Dispose();
        Folder.Dispose();
    }

    private static ReadOnlySequence<byte> Bytes(string text) => new(Encoding.UTF8.GetBytes(text));
}
