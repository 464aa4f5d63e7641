using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;

namespace Gait.Server.Collecting;

/// <summary>The limits that keep one home from filling the disk or slowing the rest. Each is well above what a gateway sends.</summary>
internal sealed class HomeQuota
{
    /// <summary>A gateway lists at most 24.</summary>
    public const int AlertsPerReport = 100;

    /// <summary>A gateway sends at most 40.</summary>
    public const int FiringsPerBatch = 400;

    /// <summary>In one report, and in all of a home's messages together. A home file lists at most 100.</summary>
    public const int SensorNames = 500;

    public const int SetAsideBytes = 2 << 20;

    /// <summary>A gateway sends no larger message. A readable one that is no larger is kept whatever the limits.</summary>
    private const int GatewayMessageBytes = 4096;

    private const int RowOverheadBytes = 256;
    private const int MostRemembered = 500_000;

    // Hashes of the homes and names that are known to be counted. A rare collision only lets one name in uncounted.
    private readonly HashSet<int> _counted = [];

    /// <summary>Writes what was set aside, as far as each home's limit allows, and returns what it wrote.</summary>
    public static List<SetAsideMessage> Keep(UnitOfWork work, List<(Incoming Message, SetAsideMessage Row)> setAside)
    {
        List<SetAsideMessage> kept = [];
        foreach (var home in setAside.GroupBy(item => item.Row.Home))
        {
            long? usedBytes = null;
            List<(string Reason, long AtMs)> refused = [];
            foreach ((Incoming message, SetAsideMessage row) in home)
            {
                bool counts = message.Problem is not null || row.Payload.Length > GatewayMessageBytes;
                int bytes = row.Payload.Length + RowOverheadBytes;
                if (counts && (usedBytes ??= RejectedTable.CountedBytes(work.Session, home.Key)) + bytes > SetAsideBytes)
                {
                    refused.Add(($"The home's set-aside messages have reached {SetAsideBytes >> 20} MB, so further ones are not kept.",
                        row.ReceivedMs));
                    continue;
                }

                usedBytes += counts ? bytes : 0;
                kept.Add(row with { CountedBytes = counts ? bytes : null });
                refused.AddRange(message.IsOverLimit ? [(row.Reason, row.ReceivedMs)] : []);
            }

            if (refused is [.., var last] && home.Key is { } name
                && OverLimitTable.Note(work.Session, name, last.Reason, refused.Count, last.AtMs))
            {
                work.Warnings.Add($"{name} sends more than a gateway would. {last.Reason}");
            }
        }

        RejectedTable.Insert(work.Session, kept);
        return kept;
    }

    /// <summary>Counts the sensor names in the messages, and refuses each message that would take its home past the limit.</summary>
    public List<Incoming> WithinSensorNames(Session session, List<Incoming> messages)
    {
        if (_counted.Count > MostRemembered)
        {
            _counted.Clear();
        }

        HashSet<string> homes = [.. messages.Where(HasUncountedName).Select(message => message.Home!)];
        ILookup<string, string> stored = session
            .ReadAmong<(string Home, string Name)>("SELECT home, name FROM sensor_names WHERE home {keys}", homes)
            .ToLookup(row => row.Home, row => row.Name);
        Dictionary<string, HashSet<string>> known = homes.ToDictionary(home => home, home => stored[home].ToHashSet());
        List<(string Home, string Name)> added = [];
        List<Incoming> judged = messages.ConvertAll(message =>
        {
            if (!known.TryGetValue(message.Home ?? "", out HashSet<string>? names))
            {
                return message;
            }

            string[] fresh = [.. message.SensorNames.Where(name => !names.Contains(name)).Distinct()];
            if (names.Count + fresh.Length > SensorNames)
            {
                return message.OverLimit($"A message would give the home over {SensorNames} sensor names.");
            }

            names.UnionWith(fresh);
            added.AddRange(fresh.Select(name => (message.Home!, name)));
            _counted.UnionWith(message.SensorNames.Select(name => HashCode.Combine(message.Home, name)));
            return message;
        });
        session.ExecuteRows(
            "INSERT INTO sensor_names (home, name) {rows} ON CONFLICT DO NOTHING",
            new Rows<(string Home, string Name)>([.. added.OrderBy(row => $"{row.Home}/{row.Name}", StringComparer.Ordinal)])
                .Text(row => row.Home).Text(row => row.Name));
        return judged;
    }

    private bool HasUncountedName(Incoming message) =>
        message.SensorNames.Any(name => !_counted.Contains(HashCode.Combine(message.Home, name)));
}
