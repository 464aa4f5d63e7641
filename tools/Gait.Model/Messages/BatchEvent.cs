namespace Gait.Model.Messages;

/// <summary>One firing of a batch. <paramref name="Active"/> is false for a contact closing.</summary>
internal readonly record struct BatchEvent(int AfterMs, string Sensor, bool Active);
