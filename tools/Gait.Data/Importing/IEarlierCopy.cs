namespace Gait.Data.Importing;

/// <summary>One way in which an earlier import may have stored a file's rows so that they do not look the same.</summary>
internal interface IEarlierCopy
{
    /// <summary>How the rows are stored, in words that follow "are stored already", or null if they are not stored in this way.</summary>
    string? Find();

    /// <summary>The stored rows of the copy that <see cref="Find"/> found, a run at a time.</summary>
    IEnumerable<HashSet<Mark>> Stored();
}
