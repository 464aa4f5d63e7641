namespace GatewayFirmware.Gait;

/// <summary>One firing of a sensor of the line, with what is known of its burst.</summary>
internal sealed class LineFiring
{
    /// <summary>The sensor's place in the line, 0 to 3.</summary>
    public int Place;

    /// <summary>The first copy heard.</summary>
    public long AtMs;

    /// <summary>Copies from the first heard to the last heard; 0 for a firing that did not come by radio.</summary>
    public int Span;

    /// <summary>Copies sent, at least <see cref="Span"/>.</summary>
    public int Sent;

    public int PeriodUs;
    public bool IsUncertain;

    public void CopyFrom(LineFiring other)
    {
        Place = other.Place;
        AtMs = other.AtMs;
        Span = other.Span;
        Sent = other.Sent;
        PeriodUs = other.PeriodUs;
        IsUncertain = other.IsUncertain;
    }
}
