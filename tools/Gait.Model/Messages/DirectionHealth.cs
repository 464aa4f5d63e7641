namespace Gait.Model.Messages;

/// <summary>The latest unflagged walks in one direction: how many, and the mean and standard deviation of their speeds.</summary>
internal readonly record struct DirectionHealth(long Walks, long MeanMmS, long SdMmS);
