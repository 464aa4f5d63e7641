using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using BadHttpRequestException = Microsoft.AspNetCore.Http.BadHttpRequestException;

namespace Gait.Server.Pages;

/// <summary>Kestrel with no configuration but ours, so that no file or variable can open another address.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    private const int LongestRequestBytes = 64 * 1024;

    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(2);

    private readonly WebApplication _app;

    private WebServer(WebApplication app, WebSettings settings)
    {
        _app = app;
        Address = new Uri(app.Urls.Single());
        bool everywhere = settings.EndPoint.Address.Equals(IPAddress.Any) || settings.EndPoint.Address.Equals(IPAddress.IPv6Any);
        PublicAddress = settings.Proxy ?? (everywhere ? null : Address);
    }

    public Uri Address { get; }

    /// <summary>Where a reader finds the pages; null when the server cannot know its own name.</summary>
    public Uri? PublicAddress { get; }

    public static async Task<WebServer> StartAsync(ServiceOptions options, Site site)
    {
        WebSettings settings = options.Web.Checked();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LongestRequestBytes;
            kestrel.Listen(settings.EndPoint, listener => AddTls(listener, settings));
        });
        WebApplication app = builder.Build();
        app.Use(new Gate(settings).InvokeAsync);
        app.Use((context, next) => AnswerFailuresAsync(context, next, options.Warn));
        site.Map(app);
        try
        {
            await app.StartAsync();
            return new WebServer(app, settings);
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new JobFailedException(
                $"The pages cannot be served on {settings.EndPoint}: {e.GetBaseException().Message}. Choose another with --listen.", e);
        }
        catch (InvalidOperationException e) when (settings.CertificateFile is not null)
        {
            await app.DisposeAsync();
            throw new BadInputException($"{settings.CertificateFile} cannot serve the pages: {e.Message}", e);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var limit = new CancellationTokenSource(LongestStop);
        await _app.StopAsync(limit.Token);
        await _app.DisposeAsync();
    }

    private static void AddTls(ListenOptions listener, WebSettings settings)
    {
        if (settings.CertificateFile is { } file)
        {
            X509Certificate2 identity = PemFiles.Identity(file, settings.KeyFile);
            listener.UseHttps(identity, tls => tls.ServerCertificateChain = PemFiles.Authorities(file));
        }
    }

    private static async Task AnswerFailuresAsync(HttpContext context, RequestDelegate next, Action<string> warn)
    {
        try
        {
            await next(context);
        }
        catch (Exception e) when (e is not (OperationCanceledException or BadHttpRequestException) && !context.Response.HasStarted)
        {
            warn($"A page failed: {e.Message}");
            IResult answer = e is JobFailedException
                ? Results.Text("The database does not answer. Try again in a moment.\n", statusCode: StatusCodes.Status503ServiceUnavailable)
                : Results.Text("This page failed. The service's log has the cause.\n", statusCode: StatusCodes.Status500InternalServerError);
            await answer.ExecuteAsync(context);
        }
    }
}
