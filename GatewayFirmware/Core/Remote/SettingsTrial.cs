using System;
using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Remote;

/// <summary>
/// Tries settings and certificates that came from afar. Only the link uses them until a broker has acknowledged a message, and
/// with another login until an order has arrived too. Before that, a time-out or a power cut leaves the last good ones.
/// </summary>
internal sealed class SettingsTrial
{
    private const int TrialMs = 5 * Millis.Minute;

    private readonly string _freePins;
    private readonly CurrentSettings _current;
    private readonly GatewayState _state;
    private readonly Connection _connection;
    private readonly CommandLedger _ledger;
    private readonly Replies _replies;
    private GatewaySettings? _onTrial;
    private long _endMs;

    public SettingsTrial(
        string freePins, CurrentSettings current, GatewayState state, Connection connection, CommandLedger ledger, Replies replies)
    {
        _freePins = freePins;
        _current = current;
        _state = state;
        _connection = connection;
        _ledger = ledger;
        _replies = replies;
        if (state.TrialId != 0)
        {
            // The board may have stopped between storing the settings and noting the verdict.
            bool kept = state.TrialSettings == current.Value.Checksum && current.Credentials.Resume(current.Value);
            connection.UseCurrent();
            End(kept, kept ? "applied" : "rolled back: the gateway restarted during the trial");
        }
    }

    /// <summary>The id of the order on trial, or 0.</summary>
    public long Id => _state.TrialId;

    public bool IsOpen => _onTrial != null;

    public bool HasPassed => IsOpen && _connection.IsProven && !_connection.IsUnconfirmed;

    /// <summary>A message has gone through the broker with the login on trial.</summary>
    public void Confirm() => _connection.IsUnconfirmed = false;

    /// <summary>Connects with the settings that begin at <paramref name="start"/>. Returns the reason for a refusal, or null.</summary>
    public string? Begin(long id, FlatJson? order, byte[] payload, int start, StepTime now)
    {
        int places = CertificateOrders.PlacesFor(order, _current);
        if (places < 0 || payload.Length - start > GatewaySettings.MaxBytes)
        {
            return places < 0 ? "a certificate has not arrived whole" : "the settings are over 4096 bytes";
        }

        GatewaySettings old = _current.Value;
        GatewaySettings? settings = SettingsParser.Parse(Bytes.Slice(payload, start, payload.Length), out string? error);
        if (settings != null && settings.Password == null && old.Password != null && settings.HasBrokerOf(old))
        {
            // The first reading is let go before the second is made.
            byte[] text = WithPasswordOf(old, settings.Text);
            settings = null;
            settings = SettingsParser.Parse(text, out error);
        }

        error = settings == null ? error : Objection(old, settings, allowsPlain: order != null && order.Whole("allowPlain") == 1);
        if (settings == null || error != null || !_current.Credentials.Prepare(old, settings, places))
        {
            return error ?? CertificateOrders.FlashFailing;
        }

        _state.TrialId = id;
        _state.TrialSettings = settings.Checksum;
        if (!_ledger.Spend(id))
        {
            _state.TrialId = 0;
            return null;
        }

        _onTrial = settings;
        _endMs = now.Ms + TrialMs;
        bool keepsPassword = settings.HasBrokerOf(old) && settings.Password == old.Password;
        _connection.Use(settings, keepsPassword ? _connection.Password : settings.Password, places);
        _connection.IsUnconfirmed = ChangesLogin(old, settings, places);
        now.WakeAt(now.Ms);
        return null;
    }

    public void Tick(StepTime now)
    {
        if (_onTrial == null || !now.IsQuiet)
        {
            return;
        }

        if (HasPassed && _current.Store.SaveRemote(_onTrial) && _current.Credentials.Commit(_onTrial))
        {
            // Held apart, a new password outlasts an installer's change of the settings.
            if (_onTrial.Password != null && _onTrial.Password != _current.Value.Password)
            {
                _current.Credentials.Hold(_onTrial.Password, _connection.Password, _onTrial);
            }

            _current.Value = _onTrial;
            End(true, "applied");
            now.WakeAt(now.Ms);
        }
        else if (HasPassed || now.Reached(_endMs))
        {
            if (HasPassed)
            {
                // The settings may have been stored without their certificates.
                _current.Store.SaveRemote(_current.Value);
            }

            End(false, HasPassed ? "rolled back: the flash is failing"
                : _connection.IsProven ? "rolled back: the new login may not publish and receive on the home's config topic"
                : "rolled back: no broker with the new settings (" + (_connection.LastFaultName ?? "timeout") + ")");
            _connection.UseCurrent();
            now.WakeAt(now.Ms);
        }
    }

    /// <summary>Puts the old settings' password line after the first line of the new.</summary>
    private static byte[] WithPasswordOf(GatewaySettings old, byte[] text)
    {
        int at = Bytes.IndexOf(text, '\n', 0, text.Length) + 1;
        int length = old.PasswordLineEnd - old.PasswordLineStart;
        var joined = new byte[text.Length + length];
        Array.Copy(text, 0, joined, 0, at);
        Array.Copy(old.Text, old.PasswordLineStart, joined, at, length);
        Array.Copy(text, at, joined, at + length, text.Length - at);
        return joined;
    }

    /// <summary>Whether the broker may give these settings other rights. It can take the user's name from a client certificate.</summary>
    private bool ChangesLogin(GatewaySettings old, GatewaySettings next, int places) =>
        next.Host != old.Host || next.Port != old.Port || (next.User ?? next.Home) != (old.User ?? old.Home)
        || CertificateFiles.PlaceOf(CertificateFiles.Certificate, places ^ _current.Places) != 0;

    private string? Objection(GatewaySettings old, GatewaySettings next, bool allowsPlain)
    {
        if (next.Home != old.Home || next.IsMr26a != old.IsMr26a || next.HasReceiver != old.HasReceiver)
        {
            return "the home's name and the receiver can be changed only with gait flash";
        }

        if (old.Tls && !next.Tls && !allowsPlain)
        {
            return "without TLS the password and the walks would travel in the clear, and the order has no allowPlain";
        }

        // A home that is over the limit already may still change, so long as it does not grow.
        string unit = next.WiredCount > 0 ? " sensors; a wired one counts as 3" : " sensors";
        bool fits = next.Load <= Integers.Max(_current.MaxSensors, old.Load);
        return PinRule.Fault(next, _freePins) ?? (fits ? null : "this board has memory for " + _current.MaxSensors.ToString() + unit);
    }

    private void End(bool kept, string verdict)
    {
        _replies.Add(new Reply(_state.TrialId, kept, verdict));
        _current.RolledBack = !kept;
        _current.Credentials.Sweep(_current.Value);
        _onTrial = null;
        _state.TrialId = 0;
        _state.SaveSoon();
    }
}
