using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>
/// The visits of each season that an earlier analysis searched, under a digest of all that the search reads. Late firings, another
/// home file or another build of the tool give another digest, so what is kept is always what a new search would find.
/// </summary>
/// <param name="json">What <see cref="ToJson"/> gave after that analysis; null if there was none.</param>
internal sealed class KnownVisits(string? json)
{
    private readonly Dictionary<string, long[][]> _earlier = JsonSerializer.Deserialize<Dictionary<string, long[][]>>(json ?? "{}")!;
    private readonly Dictionary<string, long[][]> _used = [];

    /// <summary>How many seasons were not known.</summary>
    public int Searched { get; private set; }

    public IEnumerable<TimeRange> Of(Season season, Observations observations, Func<IEnumerable<TimeRange>> search)
    {
        string digest = Digest(season, observations);
        if (!_earlier.TryGetValue(digest, out long[][]? visits))
        {
            visits = [.. search().Select(visit => new[] { visit.FromUtcMs, visit.UntilUtcMs })];
            Searched++;
        }

        _used[digest] = visits;
        return visits.Select(visit => new TimeRange(visit[0], visit[1]));
    }

    /// <summary>Only the seasons that were asked for.</summary>
    public string ToJson() => JsonSerializer.Serialize(_used);

    private static string Digest(Season season, Observations observations)
    {
        var rooms = new SensorRooms(observations.Home);
        string setting = JsonSerializer.Serialize<object[]>(
        [
            typeof(KnownVisits).Module.ModuleVersionId,
            DateTimeZoneProviders.Tzdb.VersionId,
            observations.Home.Zone.Id,
            season.Days,
            Enumerable.Range(0, rooms.Count).Select(sensor => $"{rooms.RoomOf(sensor)} {rooms[sensor].Kind}"),
            observations.Unobserved.Where(gap => gap.UntilUtcMs > season.Span.FromUtcMs && gap.FromUtcMs < season.Span.UntilUtcMs),
        ]);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(setting));
        hash.AppendData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(season.Events)));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
