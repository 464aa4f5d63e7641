using System;

namespace GatewayFirmware.Storage;

/// <summary>A small value that is replaced whole or not at all. The file system has no atomic replace, so two files take turns.</summary>
internal sealed class AlternatingFile(GuardedFlash flash, string prefix, int maxBytes)
{
    private const int GenerationBytes = 4;
    private const int Overhead = GenerationBytes + Crc32.Size;

    /// <summary>A file that may grow beyond this is seldom saved, and its buffer is not worth keeping.</summary>
    private const int KeptBufferBytes = 512;

    private readonly string[] _names = { prefix + "a", prefix + "b" };
    private byte[] _buffer = new byte[0];
    private int _generation;

    /// <summary>The last value saved whole, or null.</summary>
    public byte[]? Load()
    {
        byte[]? value = null;
        for (int slot = 0; slot < _names.Length; slot++)
        {
            byte[]? stored = flash.ReadAll(_names[slot], maxBytes + Overhead);
            if (stored == null || stored.Length < Overhead || !Crc32.IsSealed(stored, stored.Length))
            {
                continue;
            }

            // Compared by difference, so that the generation may wrap.
            int generation = (int)Bytes.Get(stored, 0, GenerationBytes);
            if (value == null || generation - _generation > 0)
            {
                _generation = generation;
                value = Bytes.Slice(stored, GenerationBytes, stored.Length - Crc32.Size);
            }
        }

        return value;
    }

    public bool Save(byte[] value, int count)
    {
        int length = count + Overhead;
        byte[] stored = _buffer.Length >= length ? _buffer : new byte[length];
        if (maxBytes + Overhead <= KeptBufferBytes)
        {
            _buffer = stored;
        }

        int generation = _generation + 1;
        Bytes.Put(stored, 0, generation, GenerationBytes);
        Array.Copy(value, 0, stored, GenerationBytes, count);
        Crc32.Seal(stored, length);

        string name = _names[generation & 1];
        if (!flash.Delete(name) || !flash.Append(name, stored, length))
        {
            return false;
        }

        _generation = generation;
        return true;
    }
}
