using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Tests.Support;

/// <summary>A home's network in which the public time servers are blocked, and one other host answers.</summary>
internal sealed class TimeServers(ManualClock clock, string answering) : ITimeLink
{
    private byte[]? _answer;

    /// <summary>The answering server's time minus the board's monotonic time.</summary>
    public long OffsetMs { get; set; } = Rig.StartUtcMs + 345;

    /// <summary>The answer's first two bytes: no leap warning, version 4 and the server's mode, and then stratum 2.</summary>
    public string Head { get; set; } = "24 02";

    public bool AnswersAnotherRequest { get; set; }

    /// <summary>The hosts that were asked, each followed by a space.</summary>
    public string Asked { get; private set; } = "";

    public int Restarts { get; private set; }

    public void RestartClient() => Restarts++;

    public void Send(string? host, byte[] request)
    {
        Asked += (host ?? "router") + " ";
        if ((host ?? "router") != answering || request.Length != 48 || (request[0] & 7) != 3)
        {
            return;
        }

        long utcMs = clock.NowMs + OffsetMs;
        long seconds = (utcMs / 1000) + 2_208_988_800;
        long fraction = ((utcMs % 1000) << 32) / 1000;
        _answer = new byte[48];
        Ascii.FromHex(Head).CopyTo(_answer, 0);
        for (int i = 0; i < 4; i++)
        {
            _answer[24 + i] = AnswersAnotherRequest ? (byte)0 : request[40 + i];
            _answer[40 + i] = (byte)(seconds >> (24 - (8 * i)));
            _answer[44 + i] = (byte)(fraction >> (24 - (8 * i)));
        }
    }

    public int Receive(byte[] buffer)
    {
        byte[] answer = _answer ?? new byte[0];
        _answer = null;
        answer.CopyTo(buffer, 0);
        return answer.Length;
    }

    public void Close() => _answer = null;

    public void SetClock(long utcS) => clock.UtcMs = utcS * 1000;
}
