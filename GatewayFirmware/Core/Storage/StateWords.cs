using System;

namespace GatewayFirmware.Storage;

/// <summary>
/// Numbers that outlast a reboot, in a file that can grow from release to release. Words that a later release appended
/// are kept as they are, so a board may be rolled back and forward again.
/// </summary>
internal sealed class StateWords
{
    public const string FilePrefix = "gg-x1-";

    private const int WordBytes = 4;

    /// <summary>With its generation and checksum, the most that littlefs keeps in the directory and not in a block.</summary>
    private const int MaxBytes = 504;

    private readonly AlternatingFile _file;
    private readonly byte[] _value;
    private bool _hasChanged;

    public StateWords(GuardedFlash flash)
    {
        _file = new AlternatingFile(flash, FilePrefix, MaxBytes);
        byte[] stored = _file.Load() ?? new byte[0];
        _value = new byte[Integers.Max(stored.Length, (int)StateWord.Count * WordBytes)];
        Array.Copy(stored, _value, stored.Length);
    }

    public int this[StateWord word]
    {
        get => (int)Bytes.Get(_value, (int)word * WordBytes, WordBytes);
        set => Put(word, value, WordBytes);
    }

    /// <summary>A 64-bit number takes its own word and the next.</summary>
    public long GetLong(StateWord word) => Bytes.Get(_value, (int)word * WordBytes, 2 * WordBytes);

    public void SetLong(StateWord word, long value) => Put(word, value, 2 * WordBytes);

    /// <summary>Writes only when a number has changed. Returns whether the flash holds them all.</summary>
    public bool Save()
    {
        _hasChanged = _hasChanged && !_file.Save(_value, _value.Length);
        return !_hasChanged;
    }

    private void Put(StateWord word, long value, int size)
    {
        int at = (int)word * WordBytes;
        long before = Bytes.Get(_value, at, size);
        Bytes.Put(_value, at, value, size);
        _hasChanged |= Bytes.Get(_value, at, size) != before;
    }
}
