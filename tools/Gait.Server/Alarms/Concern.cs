namespace Gait.Server.Alarms;

/// <summary>Something that deserves an alarm. It is found again at every look, and <see cref="AlarmLedger"/> stores it once.</summary>
/// <param name="Kind">One of <see cref="AlarmKind"/>.</param>
/// <param name="Subject">Tells it from others of its kind, as two sensors' batteries.</param>
/// <param name="AtUtcMs">A time in the day to which it belongs.</param>
/// <param name="Summary">What a person is told.</param>
internal sealed record Concern(string Kind, string Subject, long AtUtcMs, string Summary)
{
    /// <summary>Whether later walks have shown it to be over, or a mistake.</summary>
    public bool Over { get; init; }

    /// <summary>The subject under which the gateway reports the same fault.</summary>
    public string? ReportedAs { get; init; }
}
