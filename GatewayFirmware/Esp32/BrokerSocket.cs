using System;
using System.IO;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Reflection;
using System.Security.Cryptography.X509Certificates;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>The way to a broker, one step at a time. The platform says little about a failure, so the step that threw names it.</summary>
internal sealed class BrokerSocket
{
    private const int AnswerUs = 10_000_000;
    private const int SendMs = 10_000;

    private IPEndPoint? _broker;
    private Socket? _socket;
    private Stream? _stream;

    /// <summary>What an exception from the latest call means.</summary>
    public LinkFault Fault { get; private set; } = LinkFault.NoNetwork;

    public string Address => _broker!.Address.ToString();

    public bool HasUnreadBytes
    {
        get
        {
            try
            {
                return _socket != null && _socket.Available > 0;
            }
            catch (Exception)
            {
                return false;
            }
        }
    }

    public void Find(string host, int port)
    {
        Fault = LinkFault.Dns;
        _broker = new IPEndPoint(Dns.GetHostEntry(host).AddressList[0], port);
    }

    /// <summary>
    /// Whether the broker answers the opening of a handshake. It asks on a plain socket of its own, whose waits can time out
    /// and let the other threads run. A broker that hangs up has answered too.
    /// </summary>
    public bool Answers(string host)
    {
        Socket socket = Connect();
        Fault = LinkFault.Tls;
        byte[] bytes = ClientHello.For(host);
        socket.Send(bytes);
        var hello = new ClientHello();
        bool answered = false;
        while (!answered && socket.Poll(AnswerUs, SelectMode.SelectRead))
        {
            int count = Integers.Min(socket.Available, bytes.Length);
            answered = count == 0 || hello.IsAnsweredBy(bytes, socket.Receive(bytes, count, SocketFlags.None));
        }

        Close();
        return answered;
    }

    public Stream OpenPlain()
    {
        _stream = new NetworkStream(Connect());
        Fault = LinkFault.Dropped;
        return _stream;
    }

    /// <summary>This stops every thread until the handshake ends. The chain and the host name are checked by default.</summary>
    public Stream OpenTls(string host, int certificatePlaces)
    {
        Fault = LinkFault.CertificateUnreadable;
        X509Certificate authority = Certificates.Authority(certificatePlaces);
        X509Certificate? identity = Certificates.Identity(certificatePlaces);
        var tls = new SslStream(Connect());
        _stream = tls;
        Fault = LinkFault.Tls;
        try
        {
            // SslProtocols.None would mean TLS 1.3 alone.
            tls.AuthenticateAsClient(host, identity, authority, SslProtocols.Tls12);
        }
        catch (Exception e)
        {
            Fault = FaultOf(e);
            throw;
        }

        Fault = LinkFault.Dropped;
        return tls;
    }

    public void Close()
    {
        try
        {
            _stream?.Dispose();
        }
        finally
        {
            _stream = null;
            _socket?.Close();
            _socket = null;
        }
    }

    /// <summary>
    /// The number is read from the field that the firmware writes, because the exception's type differs between releases of
    /// System.Net. Only the stack tells the numbers of the set-up from those of the handshake.
    /// </summary>
    private static LinkFault FaultOf(Exception e)
    {
        FieldInfo? number = e.GetType().GetField("_errorCode", BindingFlags.Instance | BindingFlags.NonPublic);
        int code = number == null ? 0 : (int)number.GetValue(e);
        return e.StackTrace.IndexOf("SecureClientInit") >= 0 ? HandshakeFault.OfSetUp(code) : HandshakeFault.OfHandshake(code);
    }

    private Socket Connect()
    {
        Fault = LinkFault.Unreachable;
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { SendTimeout = SendMs };
        _socket.Connect(_broker);

        // Connect returns after a refusal too, and asking for the peer then throws.
        _ = _socket.RemoteEndPoint;
        KeepAlive.Set(_socket);
        return _socket;
    }
}
