using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using Gait.Testing;
using MimeKit;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Gait.Server.Tests.Serving;

/// <summary>A mail server on a free loopback port that keeps what it is sent.</summary>
internal sealed class Mailbox : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly int _port = FreePort.Next();

    public string Url => $"smtp://127.0.0.1:{_port}";

    public ConcurrentQueue<MimeMessage> Messages { get; } = [];

    public void Open()
    {
        var services = new ServiceProvider();
        services.Add(new Store(Messages));
        ISmtpServerOptions options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint => endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, _port)))
            .Build();
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private sealed class Store(ConcurrentQueue<MimeMessage> messages) : MessageStore
    {
        public override Task<SmtpResponse> SaveAsync(
            ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
        {
            messages.Enqueue(MimeMessage.Load(new MemoryStream(buffer.ToArray()), cancellationToken));
            return Task.FromResult(SmtpResponse.Ok);
        }
    }
}
