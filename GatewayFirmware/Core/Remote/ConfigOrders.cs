using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Remote;

/// <summary>Reads what arrives on the <c>config</c> topic: settings, certificates, passwords and software.</summary>
internal sealed class ConfigOrders(
    Board board, CurrentSettings current, Connection connection, CommandLedger ledger, Replies replies, SettingsTrial trial)
{
    private const int MaxIdLineBytes = 32;
    private const int MaxOrderBytes = 256;
    private const int MaxPasswordBytes = 256;

    /// <summary>Settings follow the line with the id, unless a line of JSON says what else does.</summary>
    public void Take(byte[] payload, StepTime now)
    {
        int lineEnd = Bytes.IndexOf(payload, '\n', 0, Integers.Min(payload.Length, MaxIdLineBytes));
        bool named = lineEnd > 3 && lineEnd < payload.Length && payload[0] == 'i' && payload[1] == 'd' && payload[2] == '=';
        long id = named ? Bytes.ParseWhole(payload, 3, payload[lineEnd - 1] == '\r' ? lineEnd - 1 : lineEnd) : -1;
        if (id <= 0)
        {
            replies.Refuse(-1, "a configuration begins with a line id= and a positive whole number");
            return;
        }

        int start = lineEnd + 1;
        FlatJson? order = null;
        string? job = "try";
        if (start < payload.Length && payload[start] == '{')
        {
            int end = Bytes.IndexOf(payload, '\n', start, Integers.Min(payload.Length, start + MaxOrderBytes));
            order = FlatJson.Parse(Bytes.Slice(payload, start, end));
            start = Integers.Min(end + 1, payload.Length);
            job = order?.Text("do");
        }

        // The gateway sends the first two to itself, so they need no new id. A retained configuration comes again in its own trial.
        if (job == "confirm")
        {
            trial.Confirm();
        }
        else if ((job == "update" && order!.Text("step") == "state") || (id != trial.Id && ledger.IsNew(id)))
        {
            string? refusal = trial.IsOpen ? "another configuration is on trial" : Obey(id, job, order, payload, start, now);
            if (refusal != null)
            {
                replies.Refuse(id, refusal);
            }
        }
    }

    /// <summary>Returns the reason for a refusal, or null once the order has been answered or has begun a trial.</summary>
    private string? Obey(long id, string? job, FlatJson? order, byte[] payload, int start, StepTime now)
    {
        IUpdater? updater = board.Updater;
        switch (job)
        {
            case "try":
                // The image that a rollback would start may not be able to read them.
                return updater != null && updater.Phase >= UpdatePhase.OnTrial
                    ? "new software is on trial"
                    : trial.Begin(id, order, payload, start, now);
            case "update":
                string? refusal = updater == null
                    ? board.WhyNoUpdates
                    : updater.Take(order!.Text("step"), order.Whole("at"), Bytes.Slice(payload, start, payload.Length));
                replies.Add(new Reply(id, refusal == null, refusal ?? "done") { Update = updater?.State });
                return null;
            case "compare":
                replies.Add(CertificateOrders.Compare(id, order!, current));
                return null;
            case "store":
                return CertificateOrders.Store(order!, Bytes.Slice(payload, start, payload.Length), current) ?? AnswerStored(id);
            case "password":
                return HoldPassword(id, payload.Length - start > MaxPasswordBytes ? null : Utf8.Decode(payload, start, payload.Length));
            default:
                return "do must be compare, store, try, confirm, password or update";
        }
    }

    private string? HoldPassword(long id, string? password) =>
        password == null || password.Length == 0 ? "password takes up to 256 bytes of text"
        : !ledger.Spend(id) ? null
        : current.Credentials.Hold(password, connection.Password, current.Value) ? AnswerStored(id)
        : CertificateOrders.FlashFailing;

    private string? AnswerStored(long id)
    {
        replies.Add(new Reply(id, true, "stored"));
        return null;
    }
}
