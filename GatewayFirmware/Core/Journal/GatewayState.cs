using System;
using GatewayFirmware.Gait;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Journal;

/// <summary>What the gateway remembers across reboots, apart from records and settings. docs/storage.md has the layout.</summary>
internal sealed class GatewayState
{
    public const string FilePrefix = "gg-s1-";
    public const int CommandIdCount = 8;

    /// <summary>For each direction, the walks taught and the three mean gaps.</summary>
    public const int LearnedCount = 2 * (1 + Spacing.MaxGaps);

    private const int Size = 4 + 2 + 1 + (2 * 12) + 4 + (4 * LearnedCount) + 8 + 4 + 8 + (8 * CommandIdCount);

    /// <summary>Acknowledgements are saved this seldom, to spare the flash. A power cut repeats that much, and loses nothing.</summary>
    private const int LazyMs = 15 * Millis.Minute;

    private const int RetryMs = Millis.Minute;

    public readonly LogProgress Walks = new();
    public readonly LogProgress Events = new();
    public readonly int[] Learned = new int[LearnedCount];

    /// <summary>The highest ids of the commands that were carried out.</summary>
    public readonly long[] CommandIds = new long[CommandIdCount];

    /// <summary>What the version 1 layout has no room for. It is saved with the rest, when it has changed.</summary>
    public readonly StateWords Words;

    public int Epoch;
    public int Boots;

    /// <summary>Reboots by the supervisor since the gateway last ran well for a day.</summary>
    public int Rescues;

    /// <summary>The checksum of the line that <see cref="Learned"/> belongs to.</summary>
    public int LearnedLine;

    /// <summary>Ids up to this one have left <see cref="CommandIds"/>, and count as carried out.</summary>
    public long CommandFloor;

    /// <summary>The id of the configuration on trial, or 0.</summary>
    public long TrialId;

    /// <summary>The checksum of the settings on trial.</summary>
    public int TrialSettings;

    private readonly AlternatingFile _file;
    private readonly ByteCursor _bytes = new(new byte[Size]);
    private long _saveAtMs = Millis.Never;

    public GatewayState(GuardedFlash flash)
    {
        Words = new StateWords(flash);
        _file = new AlternatingFile(flash, FilePrefix, Size);
        byte[]? stored = _file.Load();
        WasStored = stored != null && stored.Length == Size;
        if (stored != null && WasStored)
        {
            Read(new ByteCursor(stored));
        }
    }

    public readonly bool WasStored;

    public void SaveSoon() => _saveAtMs = Millis.LongAgo;

    /// <summary>Forgets what the line has learned from the resident's walks.</summary>
    public void ForgetSpeeds()
    {
        LearnedLine = 0;
        Array.Clear(Learned, 0, LearnedCount);
        for (StateWord word = StateWord.LineChecksum; word <= StateWord.ScatterLast; word++)
        {
            Words[word] = word == StateWord.IsAnnounced ? Words[word] : 0;
        }
    }

    public void SaveEventually(long nowMs)
    {
        if (_saveAtMs == Millis.Never)
        {
            _saveAtMs = nowMs + LazyMs;
        }
    }

    public void Tick(StepTime now)
    {
        if (now.IsQuiet && now.Reached(_saveAtMs) && !Save())
        {
            _saveAtMs = now.Ms + RetryMs;
        }
    }

    public bool Save()
    {
        ByteCursor to = _bytes;
        to.Position = 0;
        to.Put(Epoch, 4);
        to.Put(Boots, 2);
        to.Put(Rescues, 1);
        Write(Walks);
        Write(Events);
        to.Put(LearnedLine, 4);
        for (int i = 0; i < LearnedCount; i++)
        {
            to.Put(Learned[i], 4);
        }

        to.Put(TrialId, 8);
        to.Put(TrialSettings, 4);
        to.Put(CommandFloor, 8);
        for (int i = 0; i < CommandIdCount; i++)
        {
            to.Put(CommandIds[i], 8);
        }

        bool saved = Words.Save() & _file.Save(to.Buffer, Size);
        _saveAtMs = saved ? Millis.Never : _saveAtMs;
        return saved;
    }

    private static void Read(ByteCursor from, LogProgress progress)
    {
        progress.Next = from.GetInt();
        progress.Unsent = from.GetInt();
        progress.Lost = from.GetInt();
    }

    private void Write(LogProgress progress)
    {
        _bytes.Put(progress.Next, 4);
        _bytes.Put(progress.Unsent, 4);
        _bytes.Put(progress.Lost, 4);
    }

    private void Read(ByteCursor from)
    {
        Epoch = from.GetInt();
        Boots = (int)from.Get(2);
        Rescues = (int)from.Get(1);
        Read(from, Walks);
        Read(from, Events);
        LearnedLine = from.GetInt();
        for (int i = 0; i < LearnedCount; i++)
        {
            Learned[i] = from.GetInt();
        }

        TrialId = from.Get(8);
        TrialSettings = from.GetInt();
        CommandFloor = from.Get(8);
        for (int i = 0; i < CommandIdCount; i++)
        {
            CommandIds[i] = from.Get(8);
        }
    }
}
