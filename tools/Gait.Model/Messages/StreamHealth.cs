namespace Gait.Model.Messages;

/// <param name="Next">The next record's seq; 0 when the message did not say.</param>
/// <param name="Backlog">Records that the broker has not acknowledged yet.</param>
/// <param name="Lost">Records that it never will.</param>
internal readonly record struct StreamHealth(long Next, long Backlog, long Lost);
