using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Keeps the link open for ever, backing off with jitter so that a fleet does not return all at once.</summary>
internal sealed class Connection(
    IMqttLink link, IMachine machine, StallMonitor stalls, HomeTopics topics, FreezeGuard guard, CurrentSettings current)
{
    private const int MinDelayMs = Millis.Second;
    private const int FirstWindowMs = 10 * Millis.Second;
    private const int MaxWindowMs = 5 * Millis.Minute;
    private const int AttemptMs = Millis.Minute;

    /// <summary>A connection must work this long to end the back-off, or one that fails at once would be retried at once.</summary>
    private const int SettledMs = Millis.Minute;

    /// <summary>A look-up or a handshake freezes the board. Stepping this often while connecting shows when that happened.</summary>
    private const int PollMs = 50;

    private const int PollSlackMs = 100;

    /// <summary>How long a connection goes without a topic whose message was too much for the board.</summary>
    private const int ShunMs = 15 * Millis.Minute;

    /// <summary>After a refusal, this many other passwords are tried without backing off.</summary>
    private const int OtherPasswords = 2;

    private LinkRequest _request = new();
    private GatewaySettings _settings = current.Value;
    private int _refusals;
    private LinkState _state;
    private long _attemptAtMs = Millis.LongAgo;
    private long _sinceMs;
    private long _polledMs;
    private int _windowMs = FirstWindowMs;

    /// <summary>Connections that a message has ended lately. The first is forgiven, since that message may not be retained.</summary>
    private int _overloads;

    public bool IsOpen => _state == LinkState.Open;

    public bool IsConnecting => _state == LinkState.Connecting;

    /// <summary>The broker has acknowledged a message on the present connection.</summary>
    public bool IsProven;

    /// <summary>The login is new, and the broker may drop what it acknowledges. Until this is cleared, no record is sent.</summary>
    public bool IsUnconfirmed;

    /// <summary>Connections opened since boot. A change tells a source that the connection is a new one.</summary>
    public int Count;

    public LinkFault LastFault;

    public string? LastFaultName => LastFault switch
    {
        LinkFault.NoNetwork => "no-network",
        LinkFault.Dns => "dns",
        LinkFault.Unreachable => "unreachable",
        LinkFault.Tls => "tls",
        LinkFault.CertificateUntrusted => "certificate-untrusted",
        LinkFault.CertificateExpired => "certificate-expired",
        LinkFault.CertificateWrongHost => "certificate-wrong-host",
        LinkFault.CertificateUnreadable => "certificate-unreadable",
        LinkFault.CertificateNotYetValid => "certificate-not-yet-valid",
        LinkFault.MessageTooLarge => "message-too-large",
        LinkFault.OutOfMemory => "out-of-memory",
        LinkFault.Refused => "refused",
        LinkFault.Dropped => "dropped",
        LinkFault.Timeout => "timeout",
        LinkFault.NoAcknowledgement => "no-acknowledgement",
        _ => null,
    };

    public long LastAcknowledgedMs = Millis.LongAgo;

    /// <summary>The password of the present connection, or of the next attempt.</summary>
    public string? Password => _request.Password;

    public void UseCurrent() => Use(current.Value, current.Credentials.FirstPassword(current.Value), current.Places);

    /// <summary>Connects as these settings say from now on, beginning at once.</summary>
    public void Use(GatewaySettings settings, string? password, int certificatePlaces)
    {
        _settings = settings;
        _refusals = 0;
        IsUnconfirmed = false;
        _request = new LinkRequest
        {
            Host = settings.Host,
            Port = settings.Port,
            Tls = settings.Tls,
            ClientId = "gait-" + settings.Home,
            User = settings.User ?? settings.Home,
            Password = password,
            CertificatePlaces = certificatePlaces,
            WillTopic = topics.Status,
        };
        Close();
        _attemptAtMs = Millis.LongAgo;
        _windowMs = FirstWindowMs;
    }

    /// <summary>Starts the back-off afresh: the next attempt is within the first window.</summary>
    public void Restart(long nowMs)
    {
        _windowMs = FirstWindowMs;
        Schedule(nowMs);
    }

    /// <summary>Call first in each step: while connecting, a step that comes late reveals a stall.</summary>
    public void NoteStep(long nowMs)
    {
        if (nowMs - _polledMs > PollMs + PollSlackMs)
        {
            stalls.Since(_polledMs);
            guard.NoteStall(_polledMs, nowMs);
        }

        _polledMs = nowMs;
    }

    public void Tick(StepTime now)
    {
        guard.Tick();
        if (IsProven && now.Ms - _sinceMs >= SettledMs)
        {
            guard.Forget();
        }

        if (IsOpen && _overloads > 0 && now.Ms - _sinceMs >= ShunMs)
        {
            if (_overloads > 1)
            {
                Close();
            }

            _overloads = 0;
        }

        if (_state == LinkState.Closed)
        {
            if (!now.IsQuiet || !now.Reached(_attemptAtMs) || !guard.Allows(now))
            {
                return;
            }

            Connect(now.Ms);
        }

        if (link.State == LinkState.Answered && now.IsQuiet && guard.Allows(now))
        {
            guard.Enter(now.Ms);
            _sinceMs = now.Ms;
            link.Proceed();
        }

        LinkState state = link.State;
        if (state == LinkState.Closed)
        {
            Fail(link.Fault == LinkFault.None ? LinkFault.Dropped : link.Fault, now);
        }
        else if (_state == LinkState.Connecting && state == LinkState.Open)
        {
            _state = LinkState.Open;
            _sinceMs = now.Ms;
            Count++;
        }
        else if (_state == LinkState.Connecting && now.Ms - _sinceMs >= AttemptMs)
        {
            Fail(LinkFault.Timeout, now);
        }
        else if (_state == LinkState.Connecting)
        {
            now.WakeAt(now.Ms + PollMs);
        }
    }

    public void NoteAcknowledged(long nowMs)
    {
        IsProven = true;
        _refusals = 0;
        guard.Leave();
        LastAcknowledgedMs = nowMs;
    }

    public void Fail(LinkFault fault, StepTime now)
    {
        if (IsProven && now.Ms - _sinceMs >= SettledMs)
        {
            _windowMs = FirstWindowMs;
        }

        // A retained message comes again with each connection, and would end them all.
        if (fault is LinkFault.MessageTooLarge or LinkFault.OutOfMemory)
        {
            _overloads++;
        }

        string? refused = _request.Password;
        if (fault == LinkFault.Refused && IsConnecting && _settings.HasBrokerOf(current.Value))
        {
            _request.Password = current.Credentials.PasswordAfter(refused, _settings);
        }

        LastFault = fault;
        Close();
        if (_request.Password != refused && _refusals++ < OtherPasswords)
        {
            _attemptAtMs = now.Ms + MinDelayMs;
        }
        else
        {
            _refusals = 0;
            Schedule(now.Ms);
            _windowMs = Integers.Min(2 * _windowMs, MaxWindowMs);
        }

        now.WakeAt(_attemptAtMs);
    }

    public void Close()
    {
        _state = LinkState.Closed;
        IsProven = false;
        link.Close();
        guard.Leave();
    }

    private void Connect(long nowMs)
    {
        _request.Subscriptions = _overloads <= 1 ? new[] { topics.Command, topics.Config }
            : _overloads == 2 ? new[] { topics.Command }
            : new string[0];
        _state = LinkState.Connecting;
        _sinceMs = nowMs;
        _polledMs = nowMs;
        link.Connect(_request);
    }

    private void Schedule(long nowMs) =>
        _attemptAtMs = nowMs + MinDelayMs + ((machine.NextRandom() & int.MaxValue) % (_windowMs - MinDelayMs));
}
