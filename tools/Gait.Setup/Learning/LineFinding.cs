namespace Gait.Setup.Learning;

/// <summary>The best guess at the line so far. It may be relied on only when <paramref name="Doubt"/> is null.</summary>
/// <param name="Best">Null when nothing like a walk was heard.</param>
/// <param name="Doubt">Why the line is not yet known, with the cure.</param>
/// <param name="Caution">What is odd about a line that is known.</param>
internal sealed record LineFinding(LineGuess? Best, string? Doubt, string? Caution = null);
