namespace GatewayFirmware;

/// <summary>The CRC-32 of zlib and Ethernet.</summary>
internal static class Crc32
{
    public const int Size = 4;

    /// <summary>
    /// For half a byte at a time, since a table for whole bytes would take a kilobyte of heap. It is made on first use, because
    /// the interpreter crashes when an assembly with a static constructor takes over 40 ms to load.
    /// </summary>
    private static int[]? _table;

    /// <summary>Continues a checksum over more bytes. The checksum of no bytes is 0.</summary>
    public static int Extend(int checksum, byte[] bytes, int start, int count)
    {
        int[] table = _table ??= BuildTable();
        int crc = ~checksum;
        for (int end = start + count; start < end; start++)
        {
            crc ^= bytes[start];
            crc = table[crc & 15] ^ ((crc >> 4) & 0xFFFFFFF);
            crc = table[crc & 15] ^ ((crc >> 4) & 0xFFFFFFF);
        }

        return ~crc;
    }

    /// <summary>The checksum of text in ASCII.</summary>
    public static int Of(string text)
    {
        var letters = new byte[text.Length];
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = (byte)text[i];
        }

        return Extend(0, letters, 0, letters.Length);
    }

    /// <summary>Fills the last four of <paramref name="length"/> bytes with the checksum of the others.</summary>
    public static void Seal(byte[] bytes, int length) => Bytes.Put(bytes, length - Size, Extend(0, bytes, 0, length - Size), Size);

    public static bool IsSealed(byte[] bytes, int length) =>
        (int)Bytes.Get(bytes, length - Size, Size) == Extend(0, bytes, 0, length - Size);

    private static int[] BuildTable()
    {
        var table = new int[16];
        for (int i = 0; i < table.Length; i++)
        {
            int crc = i;
            for (int bit = 0; bit < 4; bit++)
            {
                crc = ((crc >> 1) & int.MaxValue) ^ ((crc & 1) == 0 ? 0 : unchecked((int)0xEDB88320));
            }

            table[i] = crc;
        }

        return table;
    }
}
