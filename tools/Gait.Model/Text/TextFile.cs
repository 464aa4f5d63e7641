using System.IO.Compression;
using System.Text;

namespace Gait.Model.Text;

/// <summary>The one place where users' files are opened: it unpacks gzip, finds the encoding and bounds a line's length.</summary>
internal static class TextFile
{
    public const int MaxLineBytes = 65_536;

    private const int HeadBytes = 1024;
    private const int BufferBytes = 32_768;

    // Without this switch, a gzip file that was cut short reads as a shorter, sound one.
    static TextFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>Opens a text file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="progress">Told the share of the file read so far, 0 to 1.</param>
    /// <param name="notUtf8">If given, bytes that UTF-8 does not allow read as Windows-1252 and it is told. Otherwise they read as U+FFFD.</param>
    public static TextReader Open(string path, Action<double>? progress = null, Action? notUtf8 = null)
    {
        Encoding encoding;
        using (Stream content = OpenContent(path, null))
        {
            Span<byte> head = stackalloc byte[HeadBytes];
            encoding = EncodingOf(path, head[..content.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)]);
        }

        if (notUtf8 is not null && encoding == Encoding.UTF8)
        {
            encoding = Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ReplacementFallback, new WesternFallback(notUtf8));
        }

        return new StreamReader(OpenContent(path, progress), encoding, detectEncodingFromByteOrderMarks: true, BufferBytes);
    }

    private static GuardedStream OpenContent(string path, Action<double>? progress)
    {
        FileStream file = OpenFile(path);
        bool packed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        long length = Math.Max(1, file.Length);
        Stream content = packed ? new GZipStream(file, CompressionMode.Decompress) : file;
        return new GuardedStream(content, path, () => progress?.Invoke(Math.Min(1, (double)file.Position / length)));
    }

    private static FileStream OpenFile(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path} is a folder. Name a file in it.");
        }

        if (!File.Exists(path))
        {
            throw new BadInputException($"{path}: there is no such file. Check the name and the folder.");
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new BadInputException($"{path} is a pipe or a device, which can be read only once. Save it to a file first.");
        }

        return file;
    }

    private static Encoding EncodingOf(string path, ReadOnlySpan<byte> head)
    {
        if (head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            // The reader goes by the mark.
            return Encoding.UTF8;
        }

        if (head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new BadInputException($"{path} is a workbook or a zip archive, not text. Save it as CSV, or unpack it.");
        }

        // Our files are mostly ASCII, so UTF-16 without a mark shows as a zero in every other byte.
        Span<int> zeros = [0, 0];
        int controls = 0;
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
            controls += head[i] is > 0 and < 0x20 and not (9 or 10 or 12 or 13 or 0x1A or 0x1B) ? 1 : 0;
        }

        if (Math.Max(zeros[0], zeros[1]) > head.Length / 3 && Math.Min(zeros[0], zeros[1]) <= head.Length / 50)
        {
            return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return controls > 2 + (head.Length / 25)
            ? throw new BadInputException($"{path} is a binary file, not text. Check that it is the file you meant.")
            : Encoding.UTF8;
    }
}
