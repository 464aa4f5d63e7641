using System;

namespace GatewayFirmware.Updates;

/// <summary>
/// A place for one image, in three files: its head, its code, and notes of what has happened to it. Files are only appended to
/// and deleted, and a note is one byte, so a power cut leaves either the state before a step or the one after it.
/// </summary>
internal sealed class Slot
{
    public const string Prefix = "gg-u1-";
    public const string Flashed = "flashed";
    public const string HeadSuffix = ".head";
    public const string CodeSuffix = ".code";
    public const string NotesSuffix = ".notes";

    /// <summary>Null when the slot is empty, or its head is damaged.</summary>
    public ImageHead? Head;

    /// <summary>The length of the code's file.</summary>
    public int CodeBytes;

    /// <summary>The image has arrived whole, and was to be started.</summary>
    public bool IsInstalled;

    /// <summary>It has passed its trial. The flashed copy needs none.</summary>
    public bool IsKept;

    /// <summary>It has answered an order in its trial.</summary>
    public bool HasAnswered;

    /// <summary>It has been suspended once for hearing no sensor.</summary>
    public bool HasHeardNothing;

    /// <summary>Starts since it was last kept, suspended or seen to run steadily.</summary>
    public int Starts;

    // These two count from when it was kept, or last ran well for a day.
    public int Crashes;
    public int Suspensions;

    /// <summary>While it is suspended, the reason for which it may be given up. Otherwise <see cref="Note.None"/>.</summary>
    public char Suspicion = Note.None;

    /// <summary>Why it was given up, or <see cref="Note.None"/>.</summary>
    public char Failure = Note.None;

    private readonly ILoaderHost _host;
    private readonly BoardKey? _key;
    private readonly string _name;

    public Slot(ILoaderHost host, BoardKey? key, string name)
    {
        _host = host;
        _key = key;
        _name = Prefix + name;
        IsInstalled = IsKept = IsFlashed;
        try
        {
            Open();
        }
        catch (Exception)
        {
            Head = null;
        }

        Failure = !IsInstalled || Head != null ? Failure : key == null ? Note.NoKey : Note.Damaged;
    }

    /// <summary>This copy came over USB and is the last resort, so it does not depend on the key.</summary>
    public bool IsFlashed => _name == Prefix + Flashed;

    public int Attempt => Head == null ? 0 : Head.Attempt;

    public bool IsSuspended => Suspicion != Note.None && Failure == Note.None;

    public bool IsArriving => Head != null && !IsInstalled;

    /// <summary>Empties the slot for this image. The head goes first, so that no old head is ever seen without its notes.</summary>
    public void Begin(ImageHead head, byte[] headBytes)
    {
        _host.Delete(_name + HeadSuffix);
        Head = null;
        IsInstalled = IsKept = HasAnswered = HasHeardNothing = false;
        Starts = Crashes = Suspensions = 0;
        Failure = Suspicion = Note.None;
        _host.Delete(_name + NotesSuffix);
        DeleteCode();
        _host.Append(_name + HeadSuffix, headBytes);
        Head = head;
    }

    public void AppendCode(byte[] piece)
    {
        try
        {
            _host.Append(_name + CodeSuffix, piece);
        }
        finally
        {
            // An append that failed may have left a part of the piece.
            MeasureCode();
        }
    }

    public void DeleteCode()
    {
        _host.Delete(_name + CodeSuffix);
        CodeBytes = 0;
    }

    /// <summary>The code, or null unless it can be read, and is what the head vouches for.</summary>
    public byte[]? ReadCode()
    {
        try
        {
            byte[]? code = Head != null && CodeBytes == Head.CodeBytes ? _host.Read(_name + CodeSuffix) : null;
            return code != null && (IsFlashed || _key!.Vouches(code, Head!.CodeMac)) ? code : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>Returns whether the note is stored. A reason to give up or to suspend holds until the reboot even if it is not.</summary>
    public bool Add(char note)
    {
        bool stored = true;
        try
        {
            _host.Append(_name + NotesSuffix, new[] { (byte)note });
        }
        catch (Exception)
        {
            stored = false;
        }

        if (stored || Note.ReasonOf(note) != null || note is Note.SuspendedOffline or Note.SuspendedRestarting or Note.SuspendedUnheard)
        {
            Apply(note);
        }

        return stored;
    }

    private void Open()
    {
        if (_host.Length(_name + HeadSuffix) <= 0)
        {
            return;
        }

        if (!IsFlashed && _host.Length(_name + NotesSuffix) > 0)
        {
            foreach (byte note in _host.Read(_name + NotesSuffix))
            {
                Apply((char)note);
            }
        }

        MeasureCode();
        ImageHead? head = ImageHead.Parse(_host.Read(_name + HeadSuffix));
        Head = head != null && (IsFlashed || (_key != null && head.IsAuthentic(_key))) ? head : null;
    }

    private void MeasureCode()
    {
        int length = _host.Length(_name + CodeSuffix);
        CodeBytes = length < 0 ? 0 : length;
    }

    private void Apply(char note)
    {
        switch (note)
        {
            case Note.Installed:
                IsInstalled = true;
                break;
            case Note.Started:
                Starts++;
                break;
            case Note.Answered:
                HasAnswered = true;
                break;
            case Note.Kept:
                IsKept = true;
                Starts = Crashes = Suspensions = 0;
                break;
            case Note.RanSteadily:
                Starts = 0;
                break;
            case Note.Crashed:
                Crashes++;
                break;
            case Note.SuspendedOffline:
            case Note.SuspendedRestarting:
                Suspicion = note == Note.SuspendedOffline ? Note.NoBroker : Note.Restarts;
                Suspensions++;
                Starts = 0;
                break;
            case Note.SuspendedUnheard:
                Suspicion = Note.NoReceiver;
                HasHeardNothing = true;
                Starts = 0;
                break;
            case Note.Resumed:
                Suspicion = Note.None;
                break;
            default:
                Failure = Failure == Note.None && Note.ReasonOf(note) != null ? note : Failure;
                break;
        }
    }
}
