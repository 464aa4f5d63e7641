namespace Gait.Model.Messages;

/// <summary>An alert in words.</summary>
/// <param name="Meaning">What is wrong, and what that does to the walks.</param>
/// <param name="Cure">What to do about it.</param>
/// <param name="SkewsSpeed">Whether the speeds that still arrive, or their mean, may be wrong while the alert stands.</param>
internal sealed record AlertAdvice(string Meaning, string Cure, bool SkewsSpeed = false)
{
    public string Text => $"{Meaning} {Cure}";
}
