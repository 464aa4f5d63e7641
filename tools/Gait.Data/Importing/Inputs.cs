using System.Text;
using Gait.Data.Storage.Imports;
using Gait.Model.Records;

namespace Gait.Data.Importing;

/// <summary>Puts a log's firings and a table's walks into the form of an <see cref="Input"/>. A capture's reads have it already.</summary>
internal static class Inputs
{
    /// <summary>The time of a walk that has none, which sorts it last.</summary>
    public const long Undated = long.MaxValue;

    /// <summary>The state as 1 or 0, and then the sensor's id in UTF-8. This form is stored.</summary>
    public static Input Of(Firing firing)
    {
        byte[] data = new byte[1 + Encoding.UTF8.GetByteCount(firing.Sensor)];
        data[0] = firing.Active ? (byte)1 : (byte)0;
        Encoding.UTF8.GetBytes(firing.Sensor, data.AsSpan(1));
        return new Input(firing.UtcMs, data);
    }

    public static Input Of(Walk walk)
    {
        using var data = new MemoryStream();
        using var writer = new BinaryWriter(data);
        writer.Write(walk.Epoch);
        writer.Write(walk.Seq);
        writer.Write(walk.Direction);
        writer.Write(walk.SpeedMmS);
        writer.Write((int)walk.Flags);
        return new Input(walk.UtcMs ?? Undated, data.ToArray());
    }

    public static Firing ToFiring(this Input input) => new(input.UtcMs, Encoding.UTF8.GetString(input.Data.AsSpan(1)), input.Data[0] == 1);

    public static Walk ToWalk(this Input input)
    {
        using var reader = new BinaryReader(new MemoryStream(input.Data));
        long? utcMs = input.UtcMs == Undated ? null : input.UtcMs;
        return new Walk(reader.ReadString(), reader.ReadInt64(), utcMs, reader.ReadInt32(), reader.ReadInt32(), [], (WalkFlag)reader.ReadInt32());
    }
}
