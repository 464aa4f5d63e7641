namespace Gait.Model.Messages;

/// <summary>The walks that a board measured in another home and had not sent there.</summary>
/// <param name="Epoch">Their epoch.</param>
/// <param name="From">The first of them.</param>
/// <param name="Walks">How far handing them in has come.</param>
internal sealed record FormerJournal(string Epoch, long From, StreamHealth Walks);
