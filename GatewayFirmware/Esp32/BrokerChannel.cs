using System;
using System.IO;
using System.Net.Sockets;
using System.Reflection;
using GatewayFirmware.Ports;
using nanoFramework.M2Mqtt;

namespace GatewayFirmware.Esp32;

/// <summary>
/// An open stream, in the place of M2Mqtt's own channel. That one begins a handshake unasked, keeps the certificates in the
/// heap for as long as it is connected, and lets a message of any size through.
/// </summary>
internal sealed class BrokerChannel(BrokerSocket socket, Stream stream, IMachine machine, MqttSession session) : IMqttNetworkChannel
{
    private readonly PacketSieve _sieve = new(stream, machine);

    public bool DataAvailable => throw new NotSupportedException();

    public bool ValidateServerCertificate { get; set; }

    /// <summary>The channel's interface is public, but no constructor of the client takes one.</summary>
    public MqttClient NewClient(string address)
    {
        var client = new MqttClient(address);
        typeof(MqttClient).GetField("_channel", BindingFlags.Instance | BindingFlags.NonPublic).SetValue(client, this);
        return client;
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            _sieve.Read(buffer);
            return buffer.Length;
        }
        catch (Exception e)
        {
            // The firmware's TLS takes records of up to 4 KiB. It fails at the header of a longer one, and leaves the rest unread.
            session.End(e is OutOfMemoryException ? LinkFault.OutOfMemory
                : e is SocketException && socket.HasUnreadBytes ? LinkFault.MessageTooLarge
                : _sieve.Fault);

            // The client would read on after any other kind of exception.
            throw new IOException();
        }
    }

    public int Send(byte[] buffer)
    {
        stream.Write(buffer, 0, buffer.Length);
        return buffer.Length;
    }

    public int Receive(byte[] buffer, int timeout) => throw new NotSupportedException();

    public void Accept() => throw new NotSupportedException();

    public void Connect()
    {
        // The session has opened the stream.
    }

    public void Close() => session.End(LinkFault.Dropped);
}
