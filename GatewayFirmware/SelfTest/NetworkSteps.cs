using System;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Threading;
using GatewayFirmware.Esp32;
using nanoFramework.Hardware.Esp32;

namespace GatewayFirmware.SelfTest;

/// <summary>The steps on Wi-Fi, TLS, and the ways out of a handshake that never ends.</summary>
internal static class NetworkSteps
{
    private const int ClockPatienceS = 30;
    private const int RouterPatienceS = 240;
    private const int JumperPauseS = 30;
    private const int EchoMs = 10_000;

    public static void Reach(Plan plan)
    {
        new PeerLink(plan, PeerMode.Silent).Dispose();
        Program.Judge(true, "The board has joined the Wi-Fi network, and reaches this computer.");

        var lookUp = new Stopwatch();
        string answer = "an address";
        try
        {
            Dns.GetHostEntry(plan.Text(PlanKey.NameToLookUp));
        }
        catch (SocketException)
        {
            answer = "no address";
        }

        Program.Say(Word.Figure, $"A DNS look-up of this computer's name takes {lookUp.Ms} ms, and finds {answer}.");
        for (int s = 0; s < ClockPatienceS && !PeerLink.IsClockSet; s++)
        {
            Thread.Sleep(1000);
        }

        Program.Say(Word.Figure, $"The public time servers have {(PeerLink.IsClockSet ? "" : "not ")}set the clock.");
    }

    public static void Exchange(Plan plan)
    {
        using var link = new PeerLink(plan, PeerMode.Prompt);
        var time = new Stopwatch();
        SslStream tls = link.Handshake();
        int handshakeMs = time.Ms;
        const byte Sent = 42;
        var bytes = new[] { Sent };
        tls.Write(bytes, 0, 1);
        bytes[0] = 0;
        bool echoed = link.Socket.Poll(EchoMs * 1000, SelectMode.SelectRead) && tls.Read(bytes, 0, 1) == 1 && bytes[0] == Sent;
        Program.Judge(echoed, $"A handshake takes {handshakeMs} ms, and a byte {(echoed ? "came" : "did not come")} back.");

        long managedBytes = Signed.Of(nanoFramework.Runtime.Native.GC.Run(true));
        NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.Internal, out _, out uint nativeBytes, out uint largestBytes);
        Program.Say(
            Word.Figure,
            $"With TLS up, {managedBytes} bytes of managed heap are free, and {nativeBytes} of native, {largestBytes} in one piece.");
    }

    /// <summary>The gateway ignores a refusal of these options, so only reading them back shows that they hold.</summary>
    public static void ReadKeepAlive(Plan plan)
    {
        using var link = new PeerLink(plan, PeerMode.Silent);
        bool on = Option(link, SocketOptionLevel.Socket, SocketOptionName.KeepAlive) != 0;
        int idleS = Option(link, SocketOptionLevel.Tcp, KeepAlive.IdleOption);
        int intervalS = Option(link, SocketOptionLevel.Tcp, KeepAlive.IntervalOption);
        int probes = Option(link, SocketOptionLevel.Tcp, KeepAlive.ProbesOption);
        Program.Judge(
            on && idleS == KeepAlive.IdleS && intervalS == KeepAlive.IntervalS && probes == KeepAlive.Probes,
            $"It is {(on ? "on" : "off")}, with {probes} probes {intervalS} s apart after {idleS} s of silence.");
    }

    public static void OutlastRouter(Plan plan)
    {
        int frozenS;
        using (var link = new PeerLink(plan, PeerMode.Silent))
        {
            Program.Say(Word.Ask, "Switch the router off now, and on again when you are asked to.");
            frozenS = SecondsFrozen(link);
        }

        Program.Say(Word.Ask, "Switch the router on again.");
        var away = new Stopwatch();
        using var again = new PeerLink(plan, PeerMode.Prompt, RouterPatienceS);
        again.Handshake();
        Program.Judge(true, $"A frozen handshake ended after {frozenS} s, and TLS was up again {away.Ms / 1000} s later.");
    }

    /// <summary>The desktop times the restart, and gives the verdict.</summary>
    public static void Freeze(Plan plan)
    {
        Program.Say(Word.Ask, $"Fit the watchdog's jumper within {JumperPauseS} s. The board will then freeze for some minutes.");
        Thread.Sleep(JumperPauseS * 1000);
        using var link = new PeerLink(plan, PeerMode.Silent);
        Program.Say(Word.Frozen, "");
        Program.Judge(false, $"The handshake ended by itself after {SecondsFrozen(link)} s, so the watchdog was not tested.");
    }

    private static int SecondsFrozen(PeerLink link)
    {
        var frozen = new Stopwatch();
        try
        {
            link.Handshake();
        }
        catch (Exception)
        {
            // The peer never answers, so a failure is the only way out. Its type differs between releases of System.Net.
        }

        return frozen.Ms / 1000;
    }

    private static int Option(PeerLink link, SocketOptionLevel level, SocketOptionName name)
    {
        var value = new byte[4];
        link.Socket.GetSocketOption(level, name, value);
        return BitConverter.ToInt32(value, 0);
    }
}
