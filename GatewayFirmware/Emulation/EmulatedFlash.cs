using System;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Emulation;

/// <summary>
/// Flash in memory that behaves like littlefs on an ESP32: large files take whole blocks, a write that does not fit throws,
/// and an append copies the file's last block. Its power can be cut at any write, leaving any part of that write behind.
/// </summary>
internal sealed class EmulatedFlash(int quotaBytes) : IFlash
{
    public const int BlockBytes = 4096;

    private const int MaxFiles = 96;

    private readonly EmulatedFile?[] _files = new EmulatedFile[MaxFiles];
    private int _slotsUsed;
    private int _lastFound;

    public int QuotaBytes { get; set; } = quotaBytes;

    /// <summary>The space there really is: the quota, and a block for the installed settings.</summary>
    public int CapacityBytes { get; set; } = quotaBytes + BlockBytes;

    /// <summary>Appends and deletes so far.</summary>
    public long Writes { get; private set; }

    /// <summary>Reads so far. The ESP32's driver commits a file's metadata after each.</summary>
    public long Reads { get; private set; }

    /// <summary>Data blocks erased so far.</summary>
    public long Erases { get; private set; }

    /// <summary>The power fails during the write with this number, counted from 1.</summary>
    public long CutAtWrite { get; set; }

    /// <summary>How many bytes of that write land. 0 is what littlefs promises; a delete happens unless it is 0.</summary>
    public int CutKeepsBytes { get; set; }

    /// <summary>The rest of that write lands as rubbish.</summary>
    public bool CutLeavesRubbish { get; set; }

    public bool PowerIsOff { get; set; }

    public bool WritesFail { get; set; }

    public bool ReadsFail { get; set; }

    /// <summary>Reads of this file alone fail.</summary>
    public string? UnreadableFile { get; set; }

    /// <summary>Called during every write, so that a test can let time pass.</summary>
    public Action? Writing { get; set; }

    public int UsedBytes
    {
        get
        {
            int blocks = 0;
            for (int i = 0; i < _slotsUsed; i++)
            {
                blocks += _files[i]!.Blocks;
            }

            return blocks * BlockBytes;
        }
    }

    public EmulatedFile? Find(string? name)
    {
        for (int tried = 0; tried < _slotsUsed; tried++)
        {
            if (_files[_lastFound]!.Name == name)
            {
                return _files[_lastFound];
            }

            _lastFound = (_lastFound + 1) % _slotsUsed;
        }

        return null;
    }

    public string[] List()
    {
        Require(!ReadsFail);
        var names = new string[_slotsUsed];
        int count = 0;
        for (int i = 0; i < _slotsUsed; i++)
        {
            if (_files[i]!.Name is string name)
            {
                names[count++] = name;
            }
        }

        var listed = new string[count];
        Array.Copy(names, listed, count);
        return listed;
    }

    public int Length(string name)
    {
        Require(!ReadsFail);
        EmulatedFile? file = Find(name);
        return file == null ? -1 : file.Length;
    }

    public int Read(string name, int position, byte[] buffer, int count)
    {
        Require(!ReadsFail && name != UnreadableFile);
        Reads++;
        EmulatedFile file = Find(name) ?? throw new InvalidOperationException("No such file: " + name);
        count = Integers.Clamp(file.Length - position, 0, count);
        if (count > 0)
        {
            Array.Copy(file.Data, position, buffer, 0, count);
        }

        return count;
    }

    public void Append(string name, byte[] buffer, int count)
    {
        bool cut = BeginWrite();
        EmulatedFile file = Find(name) ?? Create(name);
        int blocks = EmulatedFile.BlocksFor(file.Length + count) - file.Blocks;
        Require(blocks == 0 || UsedBytes + (blocks * BlockBytes) <= CapacityBytes);

        // A write to a small file counts as an erase too, which overstates the wear.
        int lastBlock = (file.Length + count - 1) / BlockBytes;
        Erases += lastBlock - (file.Length / BlockBytes) + 1;
        if (file.Data.Length < file.Length + count)
        {
            var larger = new byte[(lastBlock + 1) * BlockBytes];
            Array.Copy(file.Data, larger, file.Length);
            file.Data = larger;
        }

        int kept = cut ? Integers.Min(CutKeepsBytes, count) : count;
        Array.Copy(buffer, 0, file.Data, file.Length, kept);
        for (; kept < count && CutLeavesRubbish; kept++)
        {
            file.Data[file.Length + kept] = (byte)~buffer[kept];
        }

        file.Length += kept;
        EndWrite(cut);
    }

    public void Delete(string name)
    {
        bool cut = BeginWrite();
        EmulatedFile? file = Find(name);
        if (file != null && (!cut || CutKeepsBytes > 0))
        {
            file.Name = null;
            file.Length = 0;
        }

        EndWrite(cut);
    }

    /// <summary>Writes a whole file, as an installer's tool does.</summary>
    public void Install(string name, byte[] content)
    {
        EmulatedFile file = Find(name) ?? Create(name);
        file.Data = Bytes.Slice(content, 0, content.Length);
        file.Length = content.Length;
    }

    /// <summary>Deleted files' slots and buffers are used again, so that a benchmark sees only what Core allocates.</summary>
    private EmulatedFile Create(string name)
    {
        EmulatedFile file = Find(null) ?? (_files[_slotsUsed++] = new EmulatedFile());
        file.Name = name;
        return file;
    }

    private bool BeginWrite()
    {
        Require(!WritesFail);
        Writing?.Invoke();
        return ++Writes == CutAtWrite;
    }

    private void EndWrite(bool cut)
    {
        PowerIsOff = cut;
        Require(true);
    }

    private void Require(bool sound)
    {
        if (PowerIsOff || !sound)
        {
            throw new InvalidOperationException(PowerIsOff ? "The power is off." : "The flash failed.");
        }
    }
}
