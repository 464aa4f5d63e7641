using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json;
using Gait.Model;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>
/// Lets a client ask for what is new or changed, with nothing stored about the client. A late walk, a diary entry or a recalibration
/// can change any old row, so the cursor holds checksums of the rows before several dates: the day after the last, and then 1, 2, 4
/// and more days earlier. The latest date whose checksum still holds is where the client's copy stops being right.
/// </summary>
internal sealed class ChangeCursor
{
    private const int MarkBytes = sizeof(int) + sizeof(long);
    private const int MostMarks = 24;

    private static readonly LocalDate FirstDate = new(1970, 1, 1);

    // For each date that has rows, the checksum of those rows and all before them.
    private readonly List<int> _days = [];
    private readonly List<long> _checksums = [];

    /// <param name="rows">In the order of their dates.</param>
    public ChangeCursor(IEnumerable<(LocalDate Date, object?[] Cells)> rows)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (IGrouping<LocalDate, object?[]> day in rows.GroupBy(row => row.Date, row => row.Cells).OrderBy(day => day.Key))
        {
            hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(day.ToArray()));
            _days.Add(Period.DaysBetween(FirstDate, day.Key));
            _checksums.Add(BitConverter.ToInt64(hash.GetCurrentHash()));
        }
    }

    /// <summary>The marks of a cursor that a client sent back, the latest first.</summary>
    public static List<(int Day, long Checksum)> Parse(string text)
    {
        byte[] bytes = text.Length <= 2 * MostMarks * MarkBytes && Base64Url.IsValid(text) ? Base64Url.DecodeFromChars(text) : [];
        List<(int Day, long Checksum)> marks = bytes.Length % MarkBytes != 0
            ? []
            : [.. bytes.Chunk(MarkBytes).Select(mark => (BitConverter.ToInt32(mark), BitConverter.ToInt64(mark, sizeof(int))))];
        return marks.Count > 0 && marks.TrueForAll(mark => IsDate(mark.Day))
            ? marks
            : throw new BadInputException("since is not a cursor. Give that of an earlier answer, or leave it out to get everything.");
    }

    /// <summary>The first date whose rows the holder of these marks must replace; null for all of them.</summary>
    public LocalDate? FirstChanged(List<(int Day, long Checksum)> marks) =>
        marks.Where(mark => mark.Checksum == Before(mark.Day)).Select(mark => (LocalDate?)FirstDate.PlusDays(mark.Day)).FirstOrDefault();

    public override string ToString()
    {
        (int first, int end) = _days.Count == 0 ? (0, 0) : (_days[0], _days[^1] + 1);
        List<int> days = [end];
        for (int back = 1; end - back > first; back *= 2)
        {
            days.Add(end - back);
        }

        return Base64Url.EncodeToString([.. days.SelectMany(day => BitConverter.GetBytes(day).Concat(BitConverter.GetBytes(Before(day))))]);
    }

    private static bool IsDate(int day) =>
        day >= Period.DaysBetween(FirstDate, LocalDate.MinIsoValue) && day <= Period.DaysBetween(FirstDate, LocalDate.MaxIsoValue);

    private long Before(int day) => _days.FindLastIndex(own => own < day) is >= 0 and int last ? _checksums[last] : 0;
}
