using Gait.Model.Records;

namespace Gait.Data.Storage.Days;

/// <summary>A day's dated walks as one value, which reads many times faster than their rows.</summary>
internal static class PackedWalks
{
    public static byte[] Pack(IReadOnlyList<Walk> walks) => Packing.Write(writer =>
    {
        Walk? before = null;
        writer.WriteList(walks, walk =>
        {
            bool isNamed = walk.Epoch != before?.Epoch;
            writer.Write(isNamed);
            if (isNamed)
            {
                writer.Write(walk.Epoch);
            }

            writer.Write7BitEncodedInt64(walk.Seq - (before?.Seq ?? 0));
            writer.Write7BitEncodedInt64(walk.UtcMs.GetValueOrDefault() - (before?.UtcMs ?? 0));
            writer.Write((sbyte)walk.Direction);
            writer.Write7BitEncodedInt(walk.SpeedMmS);
            writer.WriteList(walk.AtMs, ms => writer.Write7BitEncodedInt64(ms is { } known ? (2L * known) + 1 : 0));
            writer.Write7BitEncodedInt((int)walk.Flags);
            before = walk;
        });
        writer.WriteList(walks, walk => writer.Write(walk.Tag ?? ""));
    });

    /// <summary>No analysis needs the tags, which would take a quarter of the walks' memory.</summary>
    public static Walk[] Unpack(byte[] packed, bool withTags)
    {
        using BinaryReader reader = Packing.Read(packed);
        (string epoch, long seq, long utcMs) = ("", 0, 0);
        Walk[] walks = reader.ReadList(_ => new Walk(
            epoch = reader.ReadBoolean() ? reader.ReadString() : epoch,
            seq += reader.Read7BitEncodedInt64(),
            utcMs += reader.Read7BitEncodedInt64(),
            reader.ReadSByte(),
            reader.Read7BitEncodedInt(),
            reader.ReadList(from => from.Read7BitEncodedInt64() is not 0 and var coded ? (int?)(coded >> 1) : null),
            (WalkFlag)reader.Read7BitEncodedInt()));
        return withTags
            ? [.. walks.Zip(reader.ReadList(from => from.ReadString()), (walk, tag) => walk with { Tag = tag.Length > 0 ? tag : null })]
            : walks;
    }
}
