namespace Gait.Model.Text;

/// <summary>Accounts for every row of one file: how many were read, which were skipped and why, and what the rest span.</summary>
internal sealed class RowTally(string path, Action<string> warn)
{
    public const int MaxListed = 100;

    private readonly OrderedDictionary<string, long> _reasons = [];
    private long _warned;
    private long _lastWarnedLine;
    private long _routine;

    public string Path => path;

    public long Read { get; set; }

    public long Skipped { get; private set; }

    public long Used => Read - Skipped;

    /// <summary>Whether a row was skipped that a sound file of this home would not have.</summary>
    public bool HasFaults => Skipped > _routine;

    /// <summary>The skipped rows by reason. A reason follows a count, as in "3 with no readable time".</summary>
    public IReadOnlyDictionary<string, long> Reasons => _reasons;

    /// <summary>The zone in which times without one were read; null if every time had its own.</summary>
    public string? AssumedZone { get; set; }

    /// <summary>Whether a column of its own may give the times' zone.</summary>
    public bool HasZoneColumn { get; set; }

    /// <summary>What was taken from which column, as in "the time from When, the speed from column 2".</summary>
    public string? Columns { get; set; }

    /// <summary>The first usable row as it was understood, with its line.</summary>
    public string? First { get; set; }

    /// <summary>Says how the file was read, so that a wrong column shows at once.</summary>
    public IEnumerable<string> Reading() =>
        Columns is null ? [] : [$"{path}: read {Columns}.", .. First is null ? [] : new[] { $"  {First}." }];

    public void Warn(string message) => warn($"{path}: {message}");

    public void Warn(long line, string message) => warn($"{path}, line {line}: {message}");

    /// <summary>Skips a faulty row, and warns of it by its number up to a limit.</summary>
    public void Skip(long line, string reason, string detail)
    {
        Count(reason);
        _lastWarnedLine = line;
        if (++_warned <= MaxListed)
        {
            Warn(line, $"skipped: {detail}.");
        }
    }

    /// <summary>Skips a row of a kind that gets one warning for all.</summary>
    public void Count(string reason)
    {
        Skipped++;
        _reasons[reason] = _reasons.GetValueOrDefault(reason) + 1;
    }

    /// <summary>Skips a row of a kind that sound files have, such as a motion sensor's OFF.</summary>
    public void CountRoutine(string reason)
    {
        Count(reason);
        _routine++;
    }

    /// <summary>Says how many faulty rows were not listed.</summary>
    public void Summarise()
    {
        if (_warned > MaxListed)
        {
            Warn($"skipped {_warned} lines in all, the last at line {_lastWarnedLine}. Only the first {MaxListed} are listed.");
        }
    }

    /// <summary>As in "3 with no readable time, 1 repeated".</summary>
    public string DescribeSkipped() => string.Join(", ", _reasons.Select(reason => $"{reason.Value} {reason.Key}"));
}
