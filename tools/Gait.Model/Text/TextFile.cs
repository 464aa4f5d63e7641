using System.IO.Compression;
using System.Text;

namespace Gait.Model.Text;

/// <summary>The one place where users' text files are opened: it unpacks gzip, and bounds a line's length and the unpacked size.</summary>
internal static class TextFile
{
    public const int MaxLineBytes = 65_536;

    private const int MaxPackingRatio = 100;
    private const int SmallBytes = 8 << 20;
    private const int BufferBytes = 32_768;

    static TextFile()
    {
        // Without this switch, a gzip file that was cut short reads as a shorter, sound one.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
    }

    /// <summary>Opens a text file. Bytes that the encoding does not allow read as U+FFFD.</summary>
    /// <param name="path">The file.</param>
    /// <param name="progress">Told the share of the file read so far, 0 to 1.</param>
    /// <param name="encoding">The encoding of a file without a byte-order mark; by default UTF-8.</param>
    public static TextReader Open(string path, Action<double>? progress = null, string? encoding = null)
    {
        Encoding named = EncodingOf(encoding ?? "utf-8");
        FileStream file = OpenBytes(path);
        bool packed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        long length = Math.Max(1, file.Length);
        var content = new GuardedStream(packed ? new GZipStream(file, CompressionMode.Decompress) : file, path, unpackedBytes =>
        {
            RefuseEndless(path, file.Position, unpackedBytes);
            progress?.Invoke(Math.Min(1, (double)file.Position / length));
        });
        return new StreamReader(content, named, detectEncodingFromByteOrderMarks: true, BufferBytes);
    }

    /// <summary>Streams the lines. Unless an encoding is given, a line that is not UTF-8 refuses the file.</summary>
    public static IEnumerable<string> Lines(string path, Action<double>? progress = null, string? encoding = null)
    {
        using TextReader reader = Open(path, progress, encoding);
        for (long number = 1; reader.ReadLine() is { } line; number++)
        {
            // UTF-16 without its mark is valid UTF-8, with a zero beside each letter.
            bool isGarbled = line.Contains('\uFFFD') || (number <= 2 && line.TrimStart('\0') is [_, '\0', not '\0', '\0', ..]);
            yield return encoding is not null || !isGarbled ? line : throw new BadInputException(
                $"{path}, line {number}: {Excerpt.Of(line)} is not UTF-8 text. If this is the file you meant, save it as UTF-8, or name "
                + "its encoding, as --encoding windows-1252 or --encoding utf-16.");
        }
    }

    /// <summary>Refuses an archive that unpacks to far more than any recording does.</summary>
    public static void RefuseEndless(string path, long packedBytes, long unpackedBytes)
    {
        if (unpackedBytes > SmallBytes + (MaxPackingRatio * packedBytes))
        {
            throw new BadInputException(
                $"{path} unpacks to over {MaxPackingRatio} times its size, which no recording does. Check that it is the file you meant.");
        }
    }

    public static FileStream OpenBytes(string path)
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

    private static Encoding EncodingOf(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new BadInputException($"{Excerpt.Of(name)} is no encoding. Give --encoding one such as windows-1252 or shift_jis.", e);
        }
    }
}
