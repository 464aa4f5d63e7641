using System;

namespace GatewayFirmware.Updates;

/// <summary>
/// What an image says of itself. Its first line is the HMAC of all the others, and one of those is the HMAC of the code.
/// docs/update.md has the format.
/// </summary>
internal sealed class ImageHead
{
    public const int MaxBytes = 3072;
    public const int MaxCodeBytes = 152 * 1024;

    public readonly string Board;
    public readonly string Version;

    /// <summary>Which of the board's trials it was made for, so that a recording of it is of no use afterwards.</summary>
    public readonly int Attempt;

    /// <summary>The length of each assembly in the code, in the order of loading.</summary>
    public readonly int[] Parts;

    public readonly int CodeBytes;
    public readonly string Mac;
    public readonly string CodeMac;

    private readonly string _needs;
    private readonly int[] _version;
    private readonly byte[] _signed;

    private ImageHead(byte[] bytes, Lines lines, int[] version, int attempt, int[] parts)
    {
        Board = lines.Value("board");
        Version = lines.Value("version");
        Attempt = attempt;
        Parts = parts;
        Mac = lines.Value("mac");
        CodeMac = lines.Value("code");
        _needs = lines.Value("needs");
        _version = version;
        foreach (int part in parts)
        {
            CodeBytes = CodeBytes > MaxCodeBytes ? CodeBytes : CodeBytes + part;
        }

        _signed = new byte[bytes.Length - "mac=\n".Length - Mac.Length];
        Array.Copy(bytes, bytes.Length - _signed.Length, _signed, 0, _signed.Length);
    }

    /// <summary>Null when the bytes are no head.</summary>
    public static ImageHead? Parse(byte[] bytes)
    {
        if (bytes.Length < 4 || bytes.Length > MaxBytes || bytes[0] != 'm' || bytes[1] != 'a' || bytes[2] != 'c' || bytes[3] != '=')
        {
            return null;
        }

        var lines = new Lines(bytes);
        int[]? version = Lines.Numbers(lines.Value("version"), '.');
        int[]? attempt = Lines.Numbers(lines.Value("attempt"), ',');
        int[]? parts = Lines.Numbers(lines.Value("parts"), ',');
        return lines.Value("gait-image") == "1" && version != null && version.Length == 3 && attempt != null && parts != null
            ? new ImageHead(bytes, lines, version, attempt[0], parts)
            : null;
    }

    public bool IsAuthentic(BoardKey key) => Board == key.Id && key.Vouches(_signed, Mac);

    public bool IsNewerThan(ImageHead other)
    {
        int i = 0;
        while (i < _version.Length - 1 && _version[i] == other._version[i])
        {
            i++;
        }

        return _version[i] > other._version[i];
    }

    /// <summary>The first library that the code needs and the board lacks, or null.</summary>
    public string? MissingLibrary(ILoaderHost host)
    {
        foreach (string library in _needs.Split(','))
        {
            if (!host.HasLibrary(library))
            {
                return library;
            }
        }

        return null;
    }
}
