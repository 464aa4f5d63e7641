namespace Gait.Data.Storage.Engines;

/// <summary>Many rows for one statement, held by column as both engines take them fastest.</summary>
internal sealed class Rows<T>(IReadOnlyList<T> items)
{
    private readonly List<Array> _columns = [];

    public int Count => items.Count;

    /// <summary>Each is an array of strings, of nullable longs or of byte arrays.</summary>
    public IReadOnlyList<Array> Columns => _columns;

    public Rows<T> Text(Func<T, string?> value) => Add(value);

    public Rows<T> Number(Func<T, long?> value) => Add(value);

    public Rows<T> Bytes(Func<T, byte[]> value) => Add(value);

    private Rows<T> Add<TValue>(Func<T, TValue> value)
    {
        _columns.Add(items.Select(value).ToArray());
        return this;
    }
}
