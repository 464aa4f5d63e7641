using System.Net.Http.Headers;
using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

internal sealed class WebhookChannel(WebhookSettings settings) : IChannel, IDisposable
{
    public const string Word = "webhook";

    // A redirected POST would become a GET without the alarm, and its 200 would pass for a delivery.
    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = !settings.Url.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    public string Name => Word;

    public async Task<string?> TrySendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
    {
        using var request =
            new HttpRequestMessage(HttpMethod.Post, settings.Url) { Content = new ByteArrayContent(alarms.Single().Payload()) };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        request.Headers.Authorization = settings.Token is null ? null : new AuthenticationHeaderValue("Bearer", settings.Token);
        try
        {
            using HttpResponseMessage response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            return response.IsSuccessStatusCode ? null : $"{settings.Url.Authority} answered with status {(int)response.StatusCode}.";
        }
        catch (HttpRequestException e)
        {
            return $"{settings.Url.Authority}: {e.GetBaseException().Message.TrimEnd('.')}.";
        }
    }

    public void Dispose() => _client.Dispose();
}
