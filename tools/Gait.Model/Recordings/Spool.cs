namespace Gait.Model.Recordings;

/// <summary>
/// Keeps runs of records to be read again: in memory while they are few, and then in a temporary file that only this user can read.
/// </summary>
/// <param name="write">Writes one record.</param>
/// <param name="read">Reads it back.</param>
internal sealed class Spool<T>(Action<BinaryWriter, T> write, Func<BinaryReader, T> read) : IDisposable
{
    private const int MemoryBytes = 1 << 20;
    private const int BlockBytes = 16_384;

    private Stream _stream = new MemoryStream();

    /// <summary>Stores the records. The result can be read any number of times, also while other runs are being read.</summary>
    public IEnumerable<T> Add(IEnumerable<T> records)
    {
        long start = _stream.Length;
        using var block = new MemoryStream();
        using var writer = new BinaryWriter(block);
        foreach (T record in records)
        {
            write(writer, record);
            if (block.Length >= BlockBytes)
            {
                Append(block);
            }
        }

        Append(block);
        return Read(start, _stream.Length);
    }

    public void Dispose() => _stream.Dispose();

    private static FileStream OpenTemporary()
    {
        try
        {
            return new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new JobFailedException($"A large file needs room in {Path.GetTempPath()}: {e.Message} Set TMPDIR to another folder.", e);
        }
    }

    private void Append(MemoryStream block)
    {
        if (_stream is MemoryStream { Length: > MemoryBytes } memory)
        {
            _stream = OpenTemporary();
            memory.WriteTo(_stream);
        }

        _stream.Seek(0, SeekOrigin.End);
        _stream.Write(BitConverter.GetBytes((int)block.Length));
        block.WriteTo(_stream);
        block.SetLength(0);
    }

    private IEnumerable<T> Read(long position, long end)
    {
        byte[] length = new byte[sizeof(int)];
        while (position < end)
        {
            _stream.Position = position;
            _stream.ReadExactly(length);
            byte[] block = new byte[BitConverter.ToInt32(length)];
            _stream.ReadExactly(block);
            position = _stream.Position;
            using var reader = new BinaryReader(new MemoryStream(block));
            while (reader.BaseStream.Position < block.Length)
            {
                yield return read(reader);
            }
        }
    }
}
