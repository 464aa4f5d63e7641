using System.Security.Cryptography;
using System.Text;
using GatewayFirmware.Updates;

namespace Gait.Model.Updates;

/// <summary>One board's secret, with which images are authenticated for it. A class, so that no record prints the secret.</summary>
internal sealed class UpdateKey
{
    private readonly string _secret;

    private UpdateKey(string board, string secret) => (Board, _secret) = (board, secret);

    /// <summary>The id that the board reports. It is no secret.</summary>
    public string Board { get; }

    public static UpdateKey New() => new(
        RandomNumberGenerator.GetHexString(BoardKey.IdLetters, lowercase: true),
        RandomNumberGenerator.GetHexString(BoardKey.SecretLetters, lowercase: true));

    public static bool IsBoardId(string text) => IsHex(text, BoardKey.IdLetters);

    /// <summary>Reads a key's file, however a mail program or an editor has passed it on. No message quotes its content.</summary>
    public static UpdateKey Parse(string text, string source)
    {
        ILookup<string, string> values = text.Split('\n', '\r').Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(pair => pair.Length == 2).ToLookup(pair => pair[0], pair => pair[1].ToLowerInvariant(), StringComparer.OrdinalIgnoreCase);
        string Only(string key) => values[key].Distinct().ToArray() is [var value] ? value : "";

        string format = Only("gait-update-key");
        if (format is not ("1" or ""))
        {
            throw new BadInputException($"{source} is a key of a later release of gait.");
        }

        return format == "1" && IsBoardId(Only("board")) && IsHex(Only("secret"), BoardKey.SecretLetters)
            ? new UpdateKey(Only("board"), Only("secret"))
            : throw new BadInputException($"{source} is damaged, or is no update key. Restore it from a backup.");
    }

    /// <summary>The file, which is the same on the board and in the operator's folder.</summary>
    public byte[] Encode() => Encoding.ASCII.GetBytes($"gait-update-key=1\nboard={Board}\nsecret={_secret}\n");

    public string MacOf(byte[] data) => Convert.ToBase64String(HMACSHA256.HashData(Encoding.ASCII.GetBytes(_secret), data));

    private static bool IsHex(string text, int letters) => text.Length == letters && text.All(char.IsAsciiHexDigitLower);
}
