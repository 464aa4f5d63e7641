using System.Runtime.CompilerServices;

namespace Gait.Setup;

internal static class AsyncStreams
{
    /// <summary>
    /// The items that come within <paramref name="limit"/>. Running out of time ends them quietly; Ctrl+C still throws.
    /// </summary>
    public static async IAsyncEnumerable<T> Within<T>(
        this IAsyncEnumerable<T> items, TimeSpan limit, [EnumeratorCancellation] CancellationToken cancel)
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timer.CancelAfter(limit);
        await using IAsyncEnumerator<T> source = items.GetAsyncEnumerator(timer.Token);
        while (true)
        {
            try
            {
                if (!await source.MoveNextAsync())
                {
                    yield break;
                }
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                yield break;
            }

            yield return source.Current;
        }
    }
}
