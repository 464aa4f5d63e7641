using GatewayFirmware.Ports;

namespace GatewayFirmware.Time;

/// <summary>
/// Sets the clock in a home that blocks the public time servers, since TLS needs the date. It asks by SNTP (RFC 4330): first the
/// server of the settings, then the broker's host, and then the router.
/// </summary>
internal sealed class TimeFallback(ITimeLink link, IMachine machine, WallClock clock, StallMonitor stalls)
{
    /// <summary>The board's own client can wait 15 minutes after a failure, as when Wi-Fi returns before the internet does.</summary>
    private const int RestartClientMs = 30 * Millis.Second;

    /// <summary>Between rounds while the clock is not set. A look-up that fails stalls the board, so they are rare.</summary>
    private const int RetryMs = 5 * Millis.Minute;

    /// <summary>The board's own client corrects the clock hourly, so this long without a correction suggests that it cannot.</summary>
    private const int RefreshMs = 3 * Millis.Hour;

    private const int AnswerMs = 2 * Millis.Second;
    private const int PollMs = 50;

    // The servers, in the order of asking.
    private const int Named = 0;
    private const int Broker = 1;
    private const int Router = 2;

    private const int PacketBytes = 48;
    private const int Version4Client = 0x23;
    private const int ServerMode = 4;
    private const int NotSynchronised = 3;
    private const int HighestStratum = 15;
    private const int OriginateAt = 24;
    private const int TransmitAt = 40;
    private const long NtpSecondsAt1970 = 2_208_988_800;

    /// <summary>A router that has lost its own time often serves the date of its firmware, so earlier dates are not believed.</summary>
    private const long Year2026S = 1_767_225_600;

    private const long Year2100S = 4_102_444_800;

    /// <summary>Null unless an answer is awaited.</summary>
    private byte[]? _packet;

    private int _nonce;
    private int _nextServer;
    private long _sentMs;
    private long _askAtMs = stalls.NowMs + RestartClientMs;
    private long _restartAtMs = stalls.NowMs + RestartClientMs;

    /// <summary>UTC minus monotonic time by the answer, until the clock has been set to it. Otherwise 0.</summary>
    private long _offsetMs;

    public void Tick(StepTime now, string? timeServer, string brokerHost)
    {
        if (!clock.IsSet && now.Reached(_restartAtMs))
        {
            _restartAtMs = now.Ms + RestartClientMs;
            now.WakeAt(_restartAtMs);
            link.RestartClient();
        }

        if (_packet != null)
        {
            AwaitAnswer(_packet, now);
        }
        else if (_offsetMs != 0)
        {
            SetOnWholeSecond(now);
        }
        else if (clock.IsSet && now.Ms - clock.LastStepMs < RefreshMs)
        {
            _nextServer = Named;
        }
        else if (now.IsQuiet && now.Reached(_askAtMs))
        {
            _nextServer = _nextServer == Named && timeServer == null ? Broker : _nextServer;
            Ask(_nextServer == Named ? timeServer : _nextServer == Broker ? brokerHost : null);
            now.WakeAt(now.Ms);
        }
    }

    private static long BigEndian(byte[] bytes, int at) =>
        ((long)bytes[at] << 24) + (bytes[at + 1] << 16) + (bytes[at + 2] << 8) + bytes[at + 3];

    /// <summary>The server's time in ms since 1970, or -1 unless the packet answers the request and is to be believed.</summary>
    private long UtcMsOf(byte[] packet)
    {
        // NTP's 32 bits of seconds wrap in 2036.
        long utcS = (BigEndian(packet, TransmitAt) - NtpSecondsAt1970) & 0xFFFFFFFFL;
        bool isSound = (packet[0] & 7) == ServerMode && packet[0] >> 6 != NotSynchronised && packet[1] >= 1 && packet[1] <= HighestStratum
            && (int)Bytes.Get(packet, OriginateAt, 4) == _nonce && utcS >= Year2026S && utcS < Year2100S;
        return isSound ? (utcS * Millis.Second) + ((BigEndian(packet, TransmitAt + 4) * Millis.Second) >> 32) : -1;
    }

    /// <summary>A server copies the request's time into its answer, so a random number there shows whose answer it is.</summary>
    private void Ask(string? host)
    {
        _nonce = machine.NextRandom();
        _packet = new byte[PacketBytes];
        _packet[0] = Version4Client;
        Bytes.Put(_packet, TransmitAt, _nonce, 4);
        long startMs = stalls.NowMs;
        link.Send(host, _packet);
        stalls.Since(startMs);
        _sentMs = stalls.NowMs;
    }

    private void AwaitAnswer(byte[] packet, StepTime now)
    {
        // An answer that a stall has kept waiting would set the clock late.
        bool isLate = now.Ms - _sentMs > AnswerMs;
        long utcMs = !isLate && link.Receive(packet) == PacketBytes ? UtcMsOf(packet) : -1;
        now.WakeAt(now.Ms + PollMs);
        if (utcMs < 0 && !isLate)
        {
            return;
        }

        link.Close();
        _packet = null;

        // In an outage of the internet, a router whose time is wrong must not spoil a clock that is right.
        long offsetMs = utcMs - ((_sentMs + now.Ms) / 2);
        bool isRefused = utcMs < 0 || (_nextServer == Router && clock.IsSet && WallClock.IsLarge(offsetMs - clock.OffsetMs));
        _offsetMs = isRefused ? 0 : offsetMs;
        _nextServer = isRefused && _nextServer != Router ? _nextServer + 1 : Named;
        _askAtMs = now.Ms + (_nextServer != Named ? 0 : isRefused && !clock.IsSet ? RetryMs : RefreshMs);
    }

    private void SetOnWholeSecond(StepTime now)
    {
        long utcMs = stalls.NowMs + _offsetMs;
        long pastMs = utcMs % Millis.Second;
        if (pastMs <= 2 * PollMs)
        {
            link.SetClock(utcMs / Millis.Second);
            _offsetMs = 0;
        }

        now.WakeAt(now.Ms + (_offsetMs == 0 ? 0 : Millis.Second - pastMs));
    }
}
