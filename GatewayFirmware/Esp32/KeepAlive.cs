using System.Net.Sockets;

namespace GatewayFirmware.Esp32;

/// <summary>
/// TLS waits for the broker without a limit, and stops every thread. lwIP goes on meanwhile, and with TCP's probes it ends a
/// connection whose link is cut after a minute, which is before the external watchdog would reset the board.
/// </summary>
internal static class KeepAlive
{
    // lwIP's own numbers for TCP_KEEPIDLE, TCP_KEEPINTVL and TCP_KEEPCNT. The firmware passes on options that it does not know.
    public const SocketOptionName IdleOption = (SocketOptionName)3;
    public const SocketOptionName IntervalOption = (SocketOptionName)4;
    public const SocketOptionName ProbesOption = (SocketOptionName)5;

    public const int IdleS = 30;
    public const int IntervalS = 10;
    public const int Probes = 3;

    public static void Set(Socket socket)
    {
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, 1);
            socket.SetSocketOption(SocketOptionLevel.Tcp, IdleOption, IdleS);
            socket.SetSocketOption(SocketOptionLevel.Tcp, IntervalOption, IntervalS);
            socket.SetSocketOption(SocketOptionLevel.Tcp, ProbesOption, Probes);
        }
        catch (SocketException)
        {
            // A firmware that refuses an option can still connect, and the external watchdog still ends a freeze.
        }
    }
}
