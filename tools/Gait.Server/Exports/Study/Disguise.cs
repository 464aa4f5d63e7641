using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Gait.Model;
using NodaTime;

namespace Gait.Server.Exports.Study;

/// <summary>What pseudonyms do to one home's names, dates and free text. All follows from the key, so two exports agree.</summary>
internal sealed class Disguise
{
    private const int MostWeeks = 52;

    private readonly byte[]? _key;

    private Disguise(byte[]? key, string home)
    {
        _key = key;
        WeeksEarlier = key is null ? 0 : 1 + (int)(BinaryPrimitives.ReadUInt32BigEndian(Hash("weeks", home)) % MostWeeks);
    }

    /// <summary>Changes nothing.</summary>
    public static Disguise None { get; } = new(null, "");

    public bool IsOn => _key is not null;

    public int WeeksEarlier { get; }

    public static Disguise Of(PseudonymKey? key, string home) => key is null ? None : new Disguise(key.Bytes, home);

    /// <summary>A name, or its pseudonym, such as home-3fa85f6417c2.</summary>
    public string Name(string kind, string name) => IsOn ? $"{kind}-{Convert.ToHexStringLower(Hash(kind, name).AsSpan(0, 6))}" : name;

    /// <summary>Leaves out what can name someone or undo the shift of dates.</summary>
    public string? Private(string? text) => IsOn ? null : text;

    // A diary can hold any year, and the calendar has none before the first.
    public LocalDate? Shifted(LocalDate? date) => IsOn && date is { Year: > 1 } known ? known.PlusWeeks(-WeeksEarlier) : date;

    public LocalDateTime Shifted(LocalDateTime time) => time.PlusWeeks(-WeeksEarlier);

    private byte[] Hash(string kind, string text) => HMACSHA256.HashData(_key!, Encoding.UTF8.GetBytes($"{kind}/{text}"));
}

/// <summary>The secret from which pseudonyms follow: a file's text, without the blanks around it.</summary>
internal sealed record PseudonymKey(byte[] Bytes)
{
    /// <summary>Homes' names are easy to guess, so a short key could be found by trying.</summary>
    private const int ShortestText = 16;

    private const int LongestBytes = 4096;

    public static void Create(string path)
    {
        using var file = new StreamWriter(PrivateFile.Open(path, FileMode.CreateNew));
        file.Write(RandomNumberGenerator.GetHexString(64, lowercase: true) + "\n");
    }

    public static PseudonymKey Read(string path) =>
        new FileInfo(path).Length <= LongestBytes
            && File.ReadAllText(path).Trim().ReplaceLineEndings("\n") is { Length: >= ShortestText } text
            ? new PseudonymKey(Encoding.UTF8.GetBytes(text))
            : throw new BadInputException(
                $"{path} is no key. A key has from {ShortestText} characters to {LongestBytes} bytes. "
                + "To get one, name a file that does not exist.");
}
