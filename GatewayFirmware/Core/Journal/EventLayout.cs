using GatewayFirmware.Settings;

namespace GatewayFirmware.Journal;

/// <summary>The body of a batch's record: for each firing its offset, its sensor's key and its state.</summary>
internal static class EventLayout
{
    public const int Size = 5;
    public const int MaxEvents = 40;
    public const int MinRecordBytes = Record.Overhead + Size;

    private const int ActiveBit = 0x800000;

    public static void Write(Record record, int index, int offsetMs, int key, bool active)
    {
        Bytes.Put(record.Buffer, At(index), offsetMs, 2);
        Bytes.Put(record.Buffer, At(index) + 2, active ? key | ActiveBit : key, 3);
        record.Length = Record.Overhead + ((index + 1) * Size);
    }

    public static int CountOf(Record record) => (record.Length - Record.Overhead) / Size;

    public static int OffsetMsOf(Record record, int index) => (int)Bytes.Get(record.Buffer, At(index), 2);

    public static int KeyOf(Record record, int index) => (int)Bytes.Get(record.Buffer, At(index) + 2, 3) & SensorSettings.KeyMask;

    public static bool IsActive(Record record, int index) => (record.Buffer[At(index) + 4] & 0x80) != 0;

    private static int At(int index) => Record.HeaderBytes + (index * Size);
}
