using System.Collections;

namespace Gait.Analysis.Common;

/// <summary>A list whose items are looked up in another. A copy of ten years of walks would take 15 MB.</summary>
internal sealed class ListView<T>(int count, Func<int, T> itemAt) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] => itemAt(index);

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(itemAt).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
