using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Server.Enrolling;
using Gait.Server.Pages.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using BadHttpRequestException = Microsoft.AspNetCore.Http.BadHttpRequestException;

namespace Gait.Server.Pages;

/// <summary>The pages' part of the host: Kestrel, their services, and what each request passes through.</summary>
internal static class WebServer
{
    private const int LongestRequestBytes = 64 * 1024;

    public static void AddPages(this WebApplicationBuilder builder, ServiceOptions options)
    {
        WebSettings settings = options.Web.Checked();
        builder.Services.AddSingleton(settings).AddSingleton<PagesAddress>().AddSingleton<ServiceMetrics>().AddSingleton<Reports>();
        builder.Services.AddSingleton<StudyApi>().AddApiDocument();

        // Each request opens the database for itself.
        builder.Services.AddScoped(_ => Database.Open(options.Db));
        builder.Services.AddSingleton<Gateways>().AddRazorPages();
        builder.Services.AddWebEncoders(encoders => encoders.TextEncoderSettings = new TextEncoderSettings(UnicodeRanges.All));
        builder.Services.AddAccess(options);
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LongestRequestBytes;
            kestrel.Listen(settings.EndPoint, listener => AddTls(listener, settings));
        });
    }

    /// <summary>Starts the host, and returns the address on which the pages listen.</summary>
    public static async Task<Uri> StartPagesAsync(this WebApplication app)
    {
        WebSettings settings = app.Services.GetRequiredService<WebSettings>();
        app.Use((context, next) => AnswerFailuresAsync(context, next, app.Logger));
        app.UseAccess(settings);
        app.MapRazorPages();
        app.MapApi(settings);
        app.MapScripts();
        try
        {
            await app.StartAsync();
            return app.Services.GetRequiredService<PagesAddress>().Listening;
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new JobFailedException(
                $"The pages cannot be served on {settings.EndPoint}: {e.GetBaseException().Message}. Choose another with --listen.", e);
        }
        catch (InvalidOperationException e) when (settings.CertificateFile is not null)
        {
            throw new BadInputException($"{settings.CertificateFile} cannot serve the pages: {e.Message}", e);
        }
    }

    private static void AddTls(ListenOptions listener, WebSettings settings)
    {
        if (settings.CertificateFile is { } file)
        {
            X509Certificate2 identity = PemFiles.Identity(file, settings.KeyFile);
            listener.UseHttps(identity, tls => tls.ServerCertificateChain = PemFiles.Authorities(file));
        }
    }

    private static async Task AnswerFailuresAsync(HttpContext context, RequestDelegate next, ILogger log)
    {
        try
        {
            await next(context);
        }
        catch (BadQueryException e)
        {
            await context.RefuseAsync(StatusCodes.Status400BadRequest, e.Message);
        }
        catch (JobFailedException e) when (!context.Response.HasStarted)
        {
            log.LogWarning("A page failed: {Cause}", e.Message);
            await context.RefuseAsync(
                StatusCodes.Status503ServiceUnavailable,
                $"The database does not answer. Try again in a moment.{(context.User.Name() == "" ? "" : $"\n{e.Message}")}");
        }
        catch (Exception e) when (e is not (OperationCanceledException or BadHttpRequestException) && !context.Response.HasStarted)
        {
            log.LogError(e, "A page failed: {Cause}", e.Message);
            await context.RefuseAsync(StatusCodes.Status500InternalServerError, "This page failed. The service's log has the cause.");
        }
    }
}
