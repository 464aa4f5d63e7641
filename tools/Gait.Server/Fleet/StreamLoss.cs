namespace Gait.Server.Fleet;

/// <summary>Records that a gateway made and the database lacks.</summary>
/// <param name="Backlog">Still in the gateway, not sent yet.</param>
/// <param name="Missing">Sent and not stored; the collector is asking for them.</param>
/// <param name="Lost">Beyond recovery.</param>
internal readonly record struct StreamLoss(long Backlog, long Missing, long Lost)
{
    public static StreamLoss operator +(StreamLoss a, StreamLoss b) => new(a.Backlog + b.Backlog, a.Missing + b.Missing, a.Lost + b.Lost);
}
