using System;
using System.Net;
using System.Net.Sockets;
using GatewayFirmware.Ports;
using nanoFramework.Networking;
using nanoFramework.Runtime.Native;

namespace GatewayFirmware.Esp32;

/// <summary>
/// NTP on a socket of its own. The firmware's client cannot be given another server: Sntp.Server1 keeps a raw pointer into a
/// managed string, which the next compaction of the heap moves.
/// </summary>
internal sealed class TimeLink : ITimeLink
{
    private const int NtpPort = 123;

    private Socket? _socket;

    public void RestartClient()
    {
        if (Wifi.HasAddress)
        {
            Sntp.UpdateNow();
        }
    }

    public void Send(string? host, byte[] request)
    {
        try
        {
            host ??= Wifi.Router;
            if (host != null && Wifi.HasAddress)
            {
                var server = new IPEndPoint(Dns.GetHostEntry(host).AddressList[0], NtpPort);
                _socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
                _socket.SendTo(request, server);
            }
        }
        catch (Exception)
        {
            // Core gets no answer, and asks the next server.
            Close();
        }
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            return _socket != null && _socket.Poll(0, SelectMode.SelectRead) ? _socket.Receive(buffer) : 0;
        }
        catch (Exception)
        {
            return 0;
        }
    }

    public void Close()
    {
        _socket?.Close();
        _socket = null;
    }

    public void SetClock(long utcS) => Rtc.SetSystemTime(DateTime.UnixEpoch.AddTicks(utcS * TimeSpan.TicksPerSecond));
}
