namespace Gait.Model.Text;

/// <summary>Passes a file's bytes on, and refuses an endless line or a broken archive before it can fill memory.</summary>
/// <param name="content">The bytes.</param>
/// <param name="path">The file, for messages.</param>
/// <param name="afterRead">Told how many bytes have been read so far.</param>
internal sealed class GuardedStream(Stream content, string path, Action<long> afterRead) : Stream
{
    private long _bytes;
    private long _lineFeeds;
    private int _lineBytes;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            // No read is longer than the limit, so only a line that spans reads can pass it.
            count = content.Read(buffer[..Math.Min(buffer.Length, TextFile.MaxLineBytes)]);
        }
        catch (InvalidDataException e)
        {
            throw new BadInputException($"{path}: the gzip file is damaged or cut short after line {_lineFeeds}. Copy it again.", e);
        }

        CheckLineLength(buffer[..count]);
        afterRead(_bytes += count);
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            content.Dispose();
        }

        base.Dispose(disposing);
    }

    private void CheckLineLength(ReadOnlySpan<byte> bytes)
    {
        int firstEnd = bytes.IndexOfAny((byte)'\n', (byte)'\r');
        _lineBytes += firstEnd < 0 ? bytes.Length : firstEnd;
        if (_lineBytes > TextFile.MaxLineBytes)
        {
            throw new BadInputException(
                $"{path}, line {_lineFeeds + 1}: longer than the limit of {TextFile.MaxLineBytes} bytes. "
                + "Check that it is the file you meant, or remove that line.");
        }

        if (firstEnd >= 0)
        {
            _lineBytes = bytes.Length - 1 - bytes.LastIndexOfAny((byte)'\n', (byte)'\r');
            _lineFeeds += bytes.Count((byte)'\n');
        }
    }
}
