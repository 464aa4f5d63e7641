using System;

namespace GatewayFirmware.Updates;

/// <summary>
/// All decisions about software from afar, for one boot: which image to start, whether to take a new one, and whether to keep it.
/// This library stays on the board with the loader, so an image can break none of that.
/// Applications of later releases call its members by name: change one, and the assembly's version must change too.
/// </summary>
internal sealed class Updater
{
    /// <summary>The flash that the two slots and the flashed copy may take, with their heads and the file system's pointers.</summary>
    public const int ReservedBytes = 3 * (ImageHead.MaxCodeBytes + (8 * 1024));

    public const string FlashFailing = "the flash is failing";

    /// <summary>The loader leaves its updater here for the application. It is null where no loader started that.</summary>
    public static Updater? Present;

    private readonly ILoaderHost _host;
    private readonly BoardKey? _key;
    private readonly Slots _slots;
    private readonly ImageJudge _judge;
    private byte[] _code;
    private bool _hasInstalled;
    private string? _state;

    /// <summary>Chooses the image, and counts its start.</summary>
    public Updater(ILoaderHost host)
    {
        _host = host;
        _key = BoardKey.Read(host);
        _slots = new Slots(host, _key);
        _code = _slots.Choose();
        _judge = new ImageJudge(_slots);
    }

    public bool IsOnTrial => _judge.IsOnTrial;

    /// <summary>The gateway should store what it holds and reboot, into a new image or away from this one.</summary>
    public bool WantsRestart => _hasInstalled || _judge.Resumed != null || _judge.HasEnded;

    public bool HasRolledBack => _slots.RolledBack != null;

    /// <summary>The JSON object that health and replies carry as <c>update</c>.</summary>
    public string State => _state ??= Describe();

    /// <summary>Links the chosen image's assemblies. If that throws, it counts as a crash.</summary>
    public void Load()
    {
        try
        {
            int at = 0;
            foreach (int length in _slots.Running.Head!.Parts)
            {
                var assembly = new byte[length];
                Array.Copy(_code, at, assembly, 0, length);
                _host.Load(assembly);
                at += length;
            }

            _code = new byte[0];
        }
        catch (Exception)
        {
            _judge.Crash(Note.NotLoaded);
            throw;
        }
    }

    /// <summary>Carries out one step of an update. Returns null, or the reason for a refusal.</summary>
    public string? Take(string? step, long at, byte[] body)
    {
        _state = null;
        if (step == "state")
        {
            return null;
        }

        if (_key == null || IsOnTrial || WantsRestart)
        {
            return _key == null ? "the board has lost its update key: run gait flash --update" : "another image is on trial";
        }

        try
        {
            var receiver = new ImageReceiver(_host, _key, _slots);
            string? refusal = step == "offer" ? receiver.Offer(body)
                : step == "piece" ? receiver.Store(at, body)
                : step == "install" ? receiver.Install()
                : "step must be state, offer, piece or install";
            _hasInstalled = step == "install" && refusal == null;
            return refusal;
        }
        catch (Exception)
        {
            return FlashFailing;
        }
    }

    /// <summary>Call after each step that the gateway completes. Returns whether <see cref="State"/> has news for health.</summary>
    /// <param name="hasReadSensors">The home's own sensors have been heard since boot, both by radio and by wire if it has both.</param>
    /// <param name="isOnline">The broker has acknowledged a message on the present connection.</param>
    /// <param name="hasAnswered">The broker has acknowledged the answer to a step of an update since boot.</param>
    /// <param name="mayWrite">No walk is under way.</param>
    public bool Tend(bool hasReadSensors, bool isOnline, bool hasAnswered, bool mayWrite)
    {
        bool hasNews = _judge.Tend(hasReadSensors, isOnline, hasAnswered, mayWrite);
        _state = hasNews ? null : _state;
        return hasNews;
    }

    /// <summary>Only the first call of a boot that ends the program is counted.</summary>
    public void NoteException(bool endsProgram) => _judge.NoteException(endsProgram);

    /// <summary>
    /// For the loader's own thread, which goes on when the image hangs. It counts the seconds that it is given and reads no clock,
    /// so a stall of every thread does not count.
    /// </summary>
    public void Watch(int seconds)
    {
        if (_judge.Elapse(seconds))
        {
            _host.Reboot();
        }
    }

    private static string Quoted(string? text) => text == null ? "null" : "\"" + text + "\"";

    private string Describe()
    {
        Slot? failed = _slots.RolledBack;
        Slot spare = _slots.Spare;
        Slot? waiting = _judge.Resumed ?? (spare.IsArriving ? null : _slots.Suspended);
        Slot? next = _hasInstalled || spare.IsArriving ? spare : waiting;
        return "{\"board\":" + Quoted(_key?.Id)
            + ",\"version\":" + Quoted(_slots.Running.Head!.Version)
            + ",\"phase\":" + Quoted(WantsRestart ? "restarting" : IsOnTrial ? "trial" : waiting != null ? "waiting" : "settled")
            + ",\"attempts\":" + _slots.Attempts.ToString()
            + ",\"next\":" + Quoted(next?.Head!.Version)
            + ",\"received\":" + (spare.IsArriving ? spare.CodeBytes : 0).ToString()
            + ",\"rolledBack\":"
            + (failed == null ? "null" : "{\"version\":" + Quoted(failed.Head?.Version) + ",\"why\":" + Quoted(Note.ReasonOf(failed.Failure)) + "}")
            + "}";
    }
}
