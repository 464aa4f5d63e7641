using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Gait.Model.Homes;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Mqtt;

/// <summary>Why a connection to a broker failed or ended: the firmware's word for it, and plain words with the cure.</summary>
internal sealed record BrokerFailure(LinkFault Fault, string Message)
{
    /// <summary>Puts a fault in words. <paramref name="detail"/> is the broker's or the system's own account, if any.</summary>
    public static BrokerFailure Of(LinkFault fault, Broker broker, string? detail = null)
    {
        string where = broker.Host.Contains(':') ? $"[{broker.Host}]:{broker.Port}" : $"{broker.Host}:{broker.Port}";
        string because = detail is null ? "" : $" ({detail.TrimEnd('.')})";
        string scheme = broker.Tls ? "that the port speaks TLS" : "whether the port needs mqtts://";
        return new BrokerFailure(fault, fault switch
        {
            LinkFault.NoNetwork => $"There is no network on which to reach {where}. Check this computer's connection.",
            LinkFault.Dns => $"The broker's name {broker.Host} was not found. Check its spelling and this computer's connection.",
            LinkFault.Unreachable => $"Cannot reach the broker at {where}{because}. Check that it runs, and the host and port.",
            LinkFault.Tls => $"The TLS handshake with {where} failed{because}. Check {scheme}, and any client certificate.",
            LinkFault.CertificateUntrusted =>
                $"The certificate of {where} is not trusted: it is not signed by {broker.CaFile ?? "a CA that this computer knows"}. "
                + "Give the broker's own CA certificate.",
            LinkFault.CertificateExpired =>
                $"The certificate of {where} has expired or is not valid yet. Renew it, or correct this computer's clock.",
            LinkFault.CertificateWrongHost =>
                $"The certificate of {where} is for another host name{because}. Use the name that it was made for.",
            LinkFault.Refused =>
                $"The broker at {where} refused {detail ?? "the connection"}. Check the user name, the password in "
                + $"{BrokerConnection.PasswordVariable}, and the broker's access list.",
            LinkFault.Timeout => $"The broker at {where} did not answer in time. Check the network, and {scheme}.",
            LinkFault.NoAcknowledgement => $"The broker at {where} did not acknowledge a message in time. Check the network.",
            _ => $"The connection to {where} ended{because}.",
        });
    }

    /// <summary>What is wrong with a broker's certificate, or null.</summary>
    public static BrokerFailure? OfCertificate(SslPolicyErrors errors, X509Certificate? certificate, X509Chain? chain, Broker broker)
    {
        if (errors == SslPolicyErrors.None)
        {
            return null;
        }

        if (errors == SslPolicyErrors.RemoteCertificateNameMismatch)
        {
            string? name = (certificate as X509Certificate2)?.GetNameInfo(X509NameType.DnsName, forIssuer: false);
            return Of(LinkFault.CertificateWrongHost, broker, Uri.CheckHostName(name) == UriHostNameType.Unknown ? null : name);
        }

        bool onlyTime = chain is { ChainStatus.Length: > 0 }
            && chain.ChainStatus.All(status => status.Status == X509ChainStatusFlags.NotTimeValid);
        return Of(onlyTime ? LinkFault.CertificateExpired : LinkFault.CertificateUntrusted, broker);
    }

    /// <summary>Finds the cause of a failed attempt among the exceptions that wrap it.</summary>
    public static BrokerFailure OfAttempt(Exception exception, Broker broker)
    {
        var causes = new List<Exception>();
        for (Exception? cause = exception; cause is not null; cause = cause.InnerException)
        {
            causes.Add(cause);
        }

        SocketError? error = causes.OfType<SocketException>().FirstOrDefault()?.SocketErrorCode;
        string detail = causes[^1].Message;
        return error switch
        {
            SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData => Of(LinkFault.Dns, broker),
            SocketError.NetworkDown or SocketError.NetworkUnreachable => Of(LinkFault.NoNetwork, broker),
            SocketError.ConnectionRefused or SocketError.HostUnreachable or SocketError.HostDown or SocketError.TimedOut
                or SocketError.AddressNotAvailable or SocketError.AddressFamilyNotSupported or SocketError.AccessDenied =>
                Of(LinkFault.Unreachable, broker, new SocketException((int)error).Message),
            _ when broker.Tls => Of(LinkFault.Tls, broker, detail),
            _ => Of(LinkFault.Dropped, broker, "it was closed at once; the port may need mqtts://, or the broker may lack MQTT 5"),
        };
    }
}
