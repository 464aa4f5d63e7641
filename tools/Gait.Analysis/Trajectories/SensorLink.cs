namespace Gait.Analysis.Trajectories;

/// <summary>Two sensors that are next to each other, and how often one followed the other, either way.</summary>
internal sealed record SensorLink(string From, string To, int Transitions);
