using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Text;

namespace Gait.Testing;

/// <summary>A web server on a free loopback port that keeps what is posted to it.</summary>
internal sealed class Webhook : IDisposable
{
    private readonly HttpListener _listener = new();

    public Webhook()
    {
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _ = Task.Run(AnswerAsync);
    }

    public string Url { get; } = $"http://127.0.0.1:{FreePort.Next()}/";

    /// <summary>What it answers from now on.</summary>
    public HttpStatusCode Status { get; set; } = HttpStatusCode.NoContent;

    /// <summary>The body of its answers.</summary>
    public string Reason { get; set; } = "";

    public string? RetryAfter { get; set; }

    public ConcurrentQueue<(string Body, NameValueCollection Headers, HttpStatusCode Answer)> Posts { get; } = [];

    public void Dispose() => _listener.Close();

    private async Task AnswerAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                HttpListenerContext context = await _listener.GetContextAsync();
                using var body = new StreamReader(context.Request.InputStream);
                HttpStatusCode status = Status;
                Posts.Enqueue((await body.ReadToEndAsync(), context.Request.Headers, status));
                context.Response.StatusCode = (int)status;
                context.Response.RedirectLocation = status == HttpStatusCode.Found ? Url : null;
                if (RetryAfter is { } wait)
                {
                    context.Response.AddHeader("Retry-After", wait);
                }

                context.Response.Close(Encoding.UTF8.GetBytes(Reason), willBlock: true);
            }
            catch (Exception e) when (e is HttpListenerException or IOException or ObjectDisposedException)
            {
                // The sender was killed, or the listener closed.
            }
        }
    }
}
