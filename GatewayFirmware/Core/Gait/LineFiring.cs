namespace GatewayFirmware.Gait;

/// <summary>One firing of a sensor of the line, with what is known of its burst.</summary>
internal sealed class LineFiring
{
    // The layout of Packed: the place in 2 bits, the uncertainty in 1, each number of copies in 5, and the period above them.
    private const int PlaceMask = 3;
    private const int UncertainBit = 4;
    private const int SpanShift = 3;
    private const int SentShift = 8;
    private const int CopiesMask = 31;
    private const int PeriodShift = 13;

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

    /// <summary>All but the time as one number, which takes 4 bytes of heap in an array where each field takes 12.</summary>
    public int Packed => Place | (IsUncertain ? UncertainBit : 0) | (Span << SpanShift) | (Sent << SentShift) | (PeriodUs << PeriodShift);

    public static int PlaceOf(int packed) => packed & PlaceMask;

    /// <summary>The copies that were sent before the first one heard or after the last.</summary>
    public static int MissingCopiesOf(int packed) => ((packed >> SentShift) & CopiesMask) - ((packed >> SpanShift) & CopiesMask);

    public void Unpack(long atMs, int packed)
    {
        Place = PlaceOf(packed);
        AtMs = atMs;
        Span = (packed >> SpanShift) & CopiesMask;
        Sent = (packed >> SentShift) & CopiesMask;
        PeriodUs = packed >> PeriodShift;
        IsUncertain = (packed & UncertainBit) != 0;
    }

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
