using GatewayFirmware.Gait;

namespace GatewayFirmware.Journal;

/// <summary>The body of a walk's record.</summary>
internal static class WalkLayout
{
    public const int RecordBytes = Record.Overhead + 3 + (2 * Pass.MaxSensors);

    private const int Body = Record.HeaderBytes;

    // The bits of the body's first byte.
    private const int ReturnBit = 1;
    private const int LineOfThreeBit = 2;

    public static void Write(Walk walk, Record record)
    {
        record.Length = RecordBytes;
        record.Flags = walk.Flags;
        record.StartMs = walk.StartMs;
        record.Buffer[Body] = (byte)((walk.Direction > 0 ? 0 : ReturnBit) | (walk.AtMs.Length < Pass.MaxSensors ? LineOfThreeBit : 0));
        Bytes.Put(record.Buffer, Body + 1, walk.SpeedMmS, 2);
        for (int place = 0; place < Pass.MaxSensors; place++)
        {
            Bytes.Put(record.Buffer, Body + 3 + (2 * place), place < walk.AtMs.Length ? walk.AtMs[place] : Walk.NotHeard, 2);
        }
    }

    public static int DirectionOf(Record record) => (record.Buffer[Body] & ReturnBit) == 0 ? 1 : -1;

    public static int SensorsOf(Record record) => (record.Buffer[Body] & LineOfThreeBit) == 0 ? Pass.MaxSensors : Pass.FewestSensors;

    public static int SpeedMmSOf(Record record) => (int)Bytes.Get(record.Buffer, Body + 1, 2);

    public static int AtMsOf(Record record, int place) => (int)Bytes.Get(record.Buffer, Body + 3 + (2 * place), 2);
}
