namespace Gait.Server.Collecting;

/// <param name="Messages">Messages whose transaction has been committed.</param>
/// <param name="Walks">New walks among them.</param>
/// <param name="Batches">New batches of firings.</param>
/// <param name="Repeats">Walks and batches that were stored already.</param>
/// <param name="SetAside">Messages that went to the rejected table.</param>
internal sealed record StoreCounts(long Messages = 0, long Walks = 0, long Batches = 0, long Repeats = 0, long SetAside = 0)
{
    public static StoreCounts operator +(StoreCounts a, StoreCounts b) =>
        new(a.Messages + b.Messages, a.Walks + b.Walks, a.Batches + b.Batches, a.Repeats + b.Repeats, a.SetAside + b.SetAside);
}
