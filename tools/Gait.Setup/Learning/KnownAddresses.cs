namespace Gait.Setup.Learning;

/// <summary>What the home file says before the walks.</summary>
/// <param name="Line">The line's addresses in order; null where it gives none.</param>
/// <param name="Others">The id of every other sensor, by its address.</param>
internal sealed record KnownAddresses(IReadOnlyList<string?> Line, IReadOnlyDictionary<string, string> Others);
