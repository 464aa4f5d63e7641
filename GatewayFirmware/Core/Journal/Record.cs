namespace GatewayFirmware.Journal;

/// <summary>One journal record in its stored form. docs/storage.md has the layout.</summary>
internal sealed class Record(int capacity)
{
    public const int HeaderBytes = 14;
    public const int Overhead = HeaderBytes + Crc32.Size;
    public const int MaxBytes = Overhead + (EventLayout.MaxEvents * EventLayout.Size);

    /// <summary>A walk or a batch whose time is UTC.</summary>
    public const int Dated = 1;

    /// <summary>A walk or a batch from before the clock was set; its time is monotonic.</summary>
    public const int Undated = 2;

    /// <summary>Dates the undated records before it: its time is UTC minus monotonic, and its body the first seq that it covers.</summary>
    public const int Anchor = 3;

    public const int AnchorBytes = Overhead + 4;

    private const int LengthCheck = 0xA5;

    public readonly byte[] Buffer = new byte[capacity];

    /// <summary>For a record not yet stored: when it happened, on the monotonic clock.</summary>
    public long StartMs;

    public int Length
    {
        get => Buffer[0];
        set
        {
            Buffer[0] = (byte)value;
            Buffer[1] = (byte)(value ^ LengthCheck);
        }
    }

    public int Kind => Buffer[2];

    public int Flags
    {
        get => Buffer[3];
        set => Buffer[3] = (byte)value;
    }

    public int Seq => (int)Bytes.Get(Buffer, 4, 4);

    /// <summary>48 bits with a sign.</summary>
    public long TimeMs => (Bytes.Get(Buffer, 8, 6) << 16) >> 16;

    /// <summary>The stored checksum. It covers the seq, the time and the body, and never changes.</summary>
    public int Checksum => (int)Bytes.Get(Buffer, Length - Crc32.Size, Crc32.Size);

    /// <summary>The length of the record whose first two bytes are at that position, or 0 when they begin none.</summary>
    public static int LengthAt(byte[] bytes, int at)
    {
        int length = bytes[at];
        return (length ^ bytes[at + 1]) == LengthCheck && length >= AnchorBytes && length <= MaxBytes ? length : 0;
    }

    public void Seal(int kind, int seq, long timeMs)
    {
        Buffer[2] = (byte)kind;
        Bytes.Put(Buffer, 4, seq, 4);
        Bytes.Put(Buffer, 8, timeMs, 6);
        Crc32.Seal(Buffer, Length);
    }
}
