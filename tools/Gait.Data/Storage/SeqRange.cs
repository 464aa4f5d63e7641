namespace Gait.Data.Storage;

/// <summary>A range of sequence numbers, both ends included.</summary>
internal readonly record struct SeqRange(long From, long To)
{
    public long Count => Math.Max(0, To - From + 1);

    public SeqRange Within(SeqRange other) => new(Math.Max(From, other.From), Math.Min(To, other.To));

    public IEnumerable<SeqRange> Without(SeqRange other) => Within(other).Count == 0
        ? [this]
        : new[] { this with { To = other.From - 1 }, this with { From = other.To + 1 } }.Where(part => part.Count > 0);
}
