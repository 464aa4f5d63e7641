namespace Gait.Data.Storage.Provenance;

/// <summary>A question for a gateway: a stored walk once more, to see that it is still the same one, or else a health report.</summary>
internal readonly record struct Check(string Home, string Epoch, long Seq)
{
    /// <summary>The seq that stands for a health report.</summary>
    public const long Health = 0;
}
