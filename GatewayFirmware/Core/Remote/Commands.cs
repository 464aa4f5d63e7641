using GatewayFirmware.Health;
using GatewayFirmware.Journal;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Remote;

/// <summary>Checks and carries out what arrives on the <c>command</c> topic.</summary>
internal sealed class Commands(
    CommandLedger ledger, Replies replies, JournalStage journal, ResendSource walks, ResendSource events, HealthSource health,
    RadioFeed radio)
{
    private const int MaxBytes = 512;
    private const int MaxListenS = 3600;

    /// <summary>How long a reboot waits for its reply to be acknowledged.</summary>
    private const int FarewellMs = 10 * Millis.Second;

    private long _rebootByMs = Millis.Never;

    public bool WantsReboot(StepTime now) => _rebootByMs != Millis.Never && now.IsQuiet && (replies.IsEmpty || now.Reached(_rebootByMs));

    /// <summary>Asks for a reboot, once the replies have gone out and no walk is under way.</summary>
    public void RebootSoon(StepTime now) => _rebootByMs = _rebootByMs == Millis.Never ? now.Ms + FarewellMs : _rebootByMs;

    public void Take(byte[] payload, StepTime now)
    {
        FlatJson? command = payload.Length > MaxBytes ? null : FlatJson.Parse(payload);
        long id = command == null ? -1 : command.Whole("id");
        if (command == null)
        {
            replies.Refuse(id, payload.Length > MaxBytes ? "a command is at most 512 bytes" : "a command is one flat JSON object");
        }
        else if (id <= 0)
        {
            replies.Refuse(-1, "id must be a positive whole number");
        }
        else if (ledger.IsNew(id))
        {
            Run(id, command, now);
        }
    }

    private void Run(long id, FlatJson command, StepTime now)
    {
        string? name = command.Text("cmd");
        long seconds = command.Whole("seconds");
        if (name == "resend")
        {
            Resend(id, command);
        }
        else if (name == "withdraw" || name == "resume")
        {
            SetWithdrawn(id, name == "withdraw", now);
        }
        else if (name != "reboot" && name != "health" && name != "listen")
        {
            replies.Refuse(id, "cmd must be reboot, health, resend, listen, withdraw or resume");
        }
        else if (name == "listen" && (seconds < 0 || seconds > MaxListenS))
        {
            replies.Refuse(id, "seconds must be 0 to 3600");
        }
        else if (!ledger.Spend(id))
        {
            return;
        }
        else if (name == "reboot")
        {
            RebootSoon(now);
            replies.Add(new Reply(id, true, "rebooting"));
        }
        else if (name == "health")
        {
            health.Request();
            replies.Add(new Reply(id, true, "health follows"));
        }
        else
        {
            radio.UntilMs = now.Ms + (seconds * Millis.Second);
            replies.Add(new Reply(id, true, seconds > 0 ? "listening" : "no longer listening"));
        }
    }

    /// <summary>The restart clears the journal, and with it all that memory holds of the resident.</summary>
    private void SetWithdrawn(long id, bool isWithdrawn, StepTime now)
    {
        StateWords words = journal.State.Words;
        int before = words[StateWord.IsWithdrawn];
        if (!isWithdrawn && _rebootByMs != Millis.Never)
        {
            replies.Refuse(id, "it is about to restart");
            return;
        }

        words[StateWord.IsWithdrawn] = isWithdrawn ? 1 : 0;
        if (ledger.Spend(id))
        {
            RebootSoon(now);
            replies.Add(new Reply(id, true, "rebooting"));
        }
        else
        {
            words[StateWord.IsWithdrawn] = before;
        }
    }

    private void Resend(long id, FlatJson command)
    {
        string? stream = command.Text("stream");
        ResendSource? source = stream == "walk" ? walks : stream == "events" ? events : null;
        long from = command.Whole("from");
        long to = command.Whole("to");
        if (source == null || command.Text("epoch") == null || from < 0 || to < from)
        {
            replies.Refuse(id, "resend takes stream (walk or events), epoch, and from and to in order");
            return;
        }

        from = from > source.Log.OldestSeq ? from : source.Log.OldestSeq;
        to = to < source.Log.Progress.Next ? to : source.Log.Progress.Next - 1;
        bool held = command.Text("epoch") == journal.Records.Epoch && from <= to;
        if (held && source.IsBusy)
        {
            replies.Refuse(id, "another resend of this stream is running");
            return;
        }

        from = held ? source.FirstHeld((int)from, (int)to) : from;
        if (!held || from > to)
        {
            replies.Add(new Reply(id, false, "the flash holds none of that range") { Mark = "gone" });
        }
        else if (ledger.Spend(id))
        {
            source.Begin((int)to);
            replies.Add(new Reply(id, true, "resending") { FromSeq = (int)from, ToSeq = (int)to });
        }
    }
}
