namespace GatewayFirmware.Journal;

/// <summary>A reader's place in a log.</summary>
internal sealed class LogPosition
{
    /// <summary>The next record wanted.</summary>
    public int Seq;

    /// <summary>The first seq of the segment being read; 0 when the place has yet to be found.</summary>
    public int Segment;

    public int Offset;

    /// <summary>Reads that have failed in a row.</summary>
    public int Failures;

    public void Seek(int seq)
    {
        Seq = seq;
        Segment = 0;
    }
}

internal enum ReadResult
{
    Found,
    End,

    /// <summary>The flash failed; try again later.</summary>
    Failed,
}
