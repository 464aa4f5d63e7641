using Gait.Model.Recordings;
using Gait.Model.Time;

namespace Gait.Data.Storage.Imports;

/// <summary>One source's inputs within one hour of UTC, in order.</summary>
internal sealed record InputHour(long HourMs, string Source, List<Input> Inputs)
{
    public static long HourOf(long utcMs) => utcMs - (utcMs % LocalCalendar.HourMs);

    public static InputHour Unpack(long hourMs, string source, byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        List<Input> inputs = [];
        for (long utcMs = hourMs; reader.BaseStream.Position < packed.Length;)
        {
            utcMs += reader.Read7BitEncodedInt64();
            inputs.Add(new Input(utcMs, CaptureFile.ReadBytes(reader)));
        }

        return new InputHour(hourMs, source, inputs);
    }

    /// <summary>Each input as the milliseconds since the one before, its length and its bytes.</summary>
    public byte[] Pack()
    {
        using var packed = new MemoryStream();
        using var writer = new BinaryWriter(packed);
        long previousMs = HourMs;
        foreach (Input input in Inputs)
        {
            writer.Write7BitEncodedInt64(input.UtcMs - previousMs);
            CaptureFile.WriteBytes(writer, input.Data);
            previousMs = input.UtcMs;
        }

        return packed.ToArray();
    }

    public bool Covers(long utcMs) => utcMs >= Inputs[0].UtcMs && utcMs <= Inputs[^1].UtcMs;
}

/// <summary>One row of an imported file, in a form that is the same for every kind of file.</summary>
internal readonly record struct Input(long UtcMs, byte[] Data)
{
    public bool HasSameData(Input other) => Data.AsSpan().SequenceEqual(other.Data);
}
