using System;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using GatewayFirmware.Esp32;
using nanoFramework.Runtime.Native;

namespace GatewayFirmware.SelfTest;

/// <summary>A connection to the desktop's TLS peer, made as the gateway makes one to its broker.</summary>
internal sealed class PeerLink : IDisposable
{
    public const int UsualPatienceS = 60;

    private const int FirstSetYear = 2000;

    private readonly Plan _plan;
    private SslStream? _tls;

    /// <summary>Tries until the peer is reached or the time is up, and tells it one of the <see cref="PeerMode"/> values.</summary>
    public PeerLink(Plan plan, byte mode, int patienceS = UsualPatienceS)
    {
        _plan = plan;
        var peer = new IPEndPoint(IPAddress.Parse(plan.Text(PlanKey.PeerAddress)), plan.Number(PlanKey.PeerPort));
        var trying = new Stopwatch();
        Socket? socket;
        while ((socket = TryToConnect(peer)) == null)
        {
            if (trying.Ms > patienceS * 1000)
            {
                throw new InvalidOperationException("The board cannot reach this computer. Check its Wi-Fi, --address and the firewall.");
            }

            Thread.Sleep(1000);
        }

        Socket = socket;
        KeepAlive.Set(socket);
        socket.Send(new[] { mode });
    }

    public static bool IsClockSet => DateTime.UtcNow.Year >= FirstSetYear;

    public Socket Socket { get; }

    /// <summary>The handshake stops every thread until it ends.</summary>
    public SslStream Handshake()
    {
        if (!IsClockSet)
        {
            Rtc.SetSystemTime(new DateTime(long.Parse(_plan.Text(PlanKey.UtcTicks))));
        }

        _tls = new SslStream(Socket);
        var authority = new X509Certificate(FlashFiles.ReadAll(TestFile.Authority));
        _tls.AuthenticateAsClient(PeerMode.HostName, null, authority, SslProtocols.Tls12);
        return _tls;
    }

    public void Dispose()
    {
        _tls?.Dispose();
        Socket.Close();
    }

    private static Socket? TryToConnect(IPEndPoint peer)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(peer);

            // Connect can return after a refusal, and asking for the peer then throws.
            _ = socket.RemoteEndPoint;
            return socket;
        }
        catch (SocketException)
        {
            socket.Close();
            return null;
        }
    }
}
