using System.Buffers;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Model.Recordings;

/// <summary>A capture: one serial read a line, as its UTC time and its bytes in hex, or one edge, as its time and GPIO4=1.</summary>
internal static class CaptureFile
{
    public const string Example = "2026-03-02T08:15:30.120Z 74 8B 00 FF";

    private const string HexDigits = "0123456789ABCDEF";
    private const int UsualBytes = 64;

    public static IEnumerable<SerialRead> Read(string path, Action<string> warn, Action<double>? progress = null) =>
        Read(new RowTally(path, warn), progress);

    /// <summary>Streams the reads in time order. A malformed line is skipped with a warning.</summary>
    public static IEnumerable<SerialRead> Read(RowTally tally, Action<double>? progress = null, ReadingOptions? options = null)
    {
        // Neighbouring lines may well have the same time and bytes. Far apart, they come from joining captures that overlap.
        List<TimedRow<byte[]>> instant = [];
        int earlierLines = 0;
        long previousLine = 0;
        foreach (TimedRow<byte[]> row in TimeOrder.Restore(Rows(tally, progress, options), WriteBytes, ReadBytes, tally))
        {
            if (instant.Count > 0 && instant[0].UtcMs != row.UtcMs)
            {
                instant.Clear();
            }

            earlierLines = instant.Count == 0 || row.Line != previousLine + 1 ? instant.Count : earlierLines;
            previousLine = row.Line;
            if (earlierLines > 0 && instant.Take(earlierLines).Any(earlier => earlier.Value.AsSpan().SequenceEqual(row.Value)))
            {
                tally.CountRoutine("repeated");
                continue;
            }

            instant.Add(row);
            yield return new SerialRead(row.UtcMs, row.Value);
        }

        tally.Summarise();
    }

    public static void Write(TextWriter writer, IEnumerable<SerialRead> reads)
    {
        foreach (SerialRead read in reads.Where(read => read.Bytes.Length > 0))
        {
            writer.Write(Timestamps.Format(read.UtcMs));
            if (read.Edge is { } edge)
            {
                writer.Write($" {PinName.Of(edge.Pin)}={(edge.IsHigh ? 1 : 0)}\n");
                continue;
            }

            foreach (byte value in read.Bytes)
            {
                writer.Write([' ', HexDigits[value >> 4], HexDigits[value & 0xF]]);
            }

            writer.Write('\n');
        }
    }

    /// <summary>What follows the line's time, if that is bytes.</summary>
    public static string? BytesPart(string line)
    {
        string text = TrimStart(line).ToString();
        return TimeShape.LengthAt(text) is > 0 and int length && ParseBytes(text.AsSpan(length)) is not null ? text[length..] : null;
    }

    public static void WriteBytes(BinaryWriter writer, byte[] bytes)
    {
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadBytes(BinaryReader reader) => reader.ReadBytes(reader.Read7BitEncodedInt());

    /// <summary>The bytes that follow a line's time, or null if anything else does.</summary>
    private static byte[]? ParseBytes(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> rest = text.IndexOf('#') is >= 0 and var comment ? text[..comment] : text;
        if (rest.IndexOf('=') is >= 0 and var equals)
        {
            ReadOnlySpan<char> level = TrimStart(rest[(equals + 1)..]);
            return PinName.Parse(TrimStart(rest[..equals]).TrimEnd()) is { } pin && level is ['0' or '1', ..] && TrimStart(level[1..]).IsEmpty
                ? new PinEdge(pin, level[0] == '1').ToBytes()
                : null;
        }

        Span<byte> bytes = rest.Length <= 2 * UsualBytes ? stackalloc byte[UsualBytes] : new byte[rest.Length / 2];
        int count = 0;
        foreach (Range word in rest.SplitAny(CellSplitter.Separators))
        {
            ReadOnlySpan<char> digits = rest[word] is ['0', 'x' or 'X', _, ..] ? rest[word][2..] : rest[word];
            if (Convert.FromHexString(digits, bytes[count..], out _, out int written) != OperationStatus.Done)
            {
                return null;
            }

            count += written;
        }

        return count == 0 ? null : bytes[..count].ToArray();
    }

    private static ReadOnlySpan<char> TrimStart(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExcept(CellSplitter.Separators) is >= 0 and int start ? text[start..] : [];

    /// <summary>The lines that are neither empty nor comments.</summary>
    private static IEnumerable<(long Number, string Text)> Lines(string path, Action<double>? progress, string? encoding) =>
        TextFile.Lines(path, progress, encoding).Select((line, index) => (Number: index + 1L, Text: TrimStart(line).ToString()))
            .Where(line => line.Text is not ("" or ['#', ..]));

    private static IEnumerable<TimedRow<byte[]>> Rows(RowTally tally, Action<double>? progress, ReadingOptions? options)
    {
        tally.Columns = "it as a capture, with a time and a receiver's bytes or a pin's edge on each line";
        var times = new Timestamps(
            DateTimeZone.Utc, tally.Path, () => Lines(tally.Path, null, options?.Encoding).Select(line => line.Text), options);
        var coarse = new CoarseTimes(tally);
        foreach ((long number, string text) in Lines(tally.Path, progress, options?.Encoding))
        {
            tally.Read++;
            int length = TimeShape.LengthAt(text);
            if (!times.TryParse(text[..length], out long utcMs))
            {
                tally.Skip(number, "with no readable time", $"{Excerpt.Of(text)} does not start with a date and time");
            }
            else if (ParseBytes(text.AsSpan(length)) is not { } bytes)
            {
                tally.Skip(number, "with no readable bytes", $"{Excerpt.Of(text)} needs bytes after its time, as pairs of hex digits, or an edge such as GPIO4=1");
            }
            else if (!StrayTimes.SkipIfImpossible(utcMs, number, text, tally))
            {
                coarse.See(utcMs, number);
                tally.First ??= $"Line {number} is the first read: {bytes.Length} byte(s) on {Timestamps.InWords(utcMs, DateTimeZone.Utc)}";
                yield return new TimedRow<byte[]>(utcMs, number, bytes);
            }
        }

        times.Summarise(tally);
        coarse.Summarise();
        if (tally is { Used: 0, Skipped: > 0 })
        {
            throw new BadInputException($"{tally.Path} is not a capture: none of its lines is like \"{Example}\".");
        }
    }
}
