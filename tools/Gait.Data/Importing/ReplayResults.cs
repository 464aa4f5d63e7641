using Gait.Data.Storage;
using Gait.Model.Records;

namespace Gait.Data.Importing;

/// <summary>Takes what the replay of a source gives, and credits it to the files of this import in whose time it falls.</summary>
/// <param name="database">Takes the firings heard in captures.</param>
/// <param name="home">The home's name.</param>
/// <param name="files">The import's files of the source's kind, each with a span, in the order of their starts.</param>
internal sealed class ReplayResults(Database database, string home, IReadOnlyList<ImportedFile> files)
{
    // A capture that starts inside a burst dates that firing by a later copy.
    private const int BurstMs = 600;

    private readonly List<Firing> _heard = [];
    private int _file;

    /// <summary>Stored walks that the new rows gave other times, another speed or other flags.</summary>
    public long Changed { get; set; }

    /// <summary>Stored walks that the new rows showed not to be walks.</summary>
    public long Dropped { get; set; }

    public List<RaisedAlert> Alerts { get; } = [];

    public void Added(Walk walk) => Nearest(walk.UtcMs!.Value).Walks += new MergeCount(1, 0);

    public void Known(Walk walk, bool hasOtherSpeed)
    {
        if (hasOtherSpeed && Covering(walk.UtcMs!.Value) is { } file)
        {
            file.Walks += new MergeCount(0, 0, 1);
        }
    }

    public void Raised(IEnumerable<RaisedAlert> alerts) =>
        Alerts.AddRange(alerts.Where(raised => !(raised.UntilUtcMs < files[0].Span!.Value.FromUtcMs)));

    /// <summary>Only the files' own firings are stored: those before and after were heard with the addresses of their day.</summary>
    public void Hear(IEnumerable<Firing> firings)
    {
        _heard.AddRange(firings.Where(firing => Covering(firing.UtcMs) is not null));
        if (_heard.Count >= Database.FiringsPerTransaction)
        {
            StoreHeard();
        }
    }

    public void StoreHeard()
    {
        foreach (IGrouping<ImportedFile, Firing> heard in _heard.GroupBy(firing => Nearest(firing.UtcMs)))
        {
            heard.Key.Firings += database.AddFirings(home, heard, BurstMs);
        }

        _heard.Clear();
    }

    private ImportedFile? Covering(long utcMs) =>
        Nearest(utcMs) is { Span: { } span } file && utcMs >= span.FromUtcMs - BurstMs && utcMs < span.UntilUtcMs + BurstMs ? file : null;

    /// <summary>The first file that ends after that time, or else the last. Times come nearly in order, so the search goes on from the last.</summary>
    private ImportedFile Nearest(long utcMs)
    {
        while (_file > 0 && files[_file - 1].Span!.Value.UntilUtcMs > utcMs)
        {
            _file--;
        }

        while (_file < files.Count - 1 && files[_file].Span!.Value.UntilUtcMs <= utcMs)
        {
            _file++;
        }

        return files[_file];
    }
}
