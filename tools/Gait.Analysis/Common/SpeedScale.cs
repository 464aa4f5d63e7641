namespace Gait.Analysis.Common;

/// <summary>Speeds from two scales can differ though the person does not.</summary>
/// <param name="Setup">Counts the changes of the line that nothing bridges.</param>
internal readonly record struct SpeedScale(int Setup);
