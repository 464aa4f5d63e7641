namespace Gait.Data.Storage.Imports;

/// <summary>One row of an imported file, in a form that is the same for every kind of file.</summary>
internal readonly record struct Input(long UtcMs, byte[] Data)
{
    public bool HasSameData(Input other) => Data.AsSpan().SequenceEqual(other.Data);
}
